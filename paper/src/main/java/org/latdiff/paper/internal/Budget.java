package org.latdiff.paper.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.SamplingSettings.Trace;
import org.latdiff.settings.Settings;
import org.latdiff.theory.U1;

/**
 * The work that each model gets. Minutes become equal numbers of updates and draws, since a
 * comparison of networks is fair only at equal training.
 *
 * @param steps of Euler's method, and so evaluations of the score for one draw
 * @param probes 0 for the exact trace
 * @param exactOnLinks whether gauge models take the exact trace whatever the probes. On links,
 *     Hutchinson's noise is so large that this gives more effective samples for the time.
 */
record Budget(int updates, int draws, int steps, int probes, boolean exactOnLinks) {

  static final int BATCH = 64;

  /** A forward and a backward pass, in forward passes. */
  static final double TRAINING_PASS = 4;

  /** What the check of the solver costs, in draws without probes. */
  private static final int SOLVER_CHECK = 320;

  private static final Budget PAPER = new Budget(0, 1024, 500, 10, false);

  /** Draws come first, since without them no ESS can be told from another. */
  private static final List<Budget> LEVELS =
      Stream.of(
              new int[] {32, 16, 1},
              new int[] {64, 32, 1},
              new int[] {128, 48, 2},
              new int[] {256, 64, 2},
              new int[] {256, 128, 2},
              new int[] {512, 128, 2},
              new int[] {512, 252, 2},
              new int[] {512, 500, 2},
              new int[] {768, 500, 2},
              new int[] {1024, 500, 2},
              new int[] {1024, 500, 10},
              new int[] {2048, 500, 10},
              new int[] {4096, 500, 10},
              new int[] {8192, 500, 10})
          .map(level -> new Budget(0, level[0], level[1], level[2], false))
          .toList();

  /**
   * Up to half of the time goes to sampling, and the rest to training.
   *
   * @param passesPerSecond asked only if the flags leave something open
   */
  static Budget of(List<Item> items, ReproduceOptions options, DoubleSupplier passesPerSecond) {
    Set<Item.Need> needs =
        items.stream()
            .flatMap(item -> item.needs().stream())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (options.paper || needs.isEmpty() || (options.updates != null && options.draws != null)) {
      return PAPER.overriddenBy(options, 0);
    }
    double passes = 60 * options.minutes() * passesPerSecond.getAsDouble();
    Budget level = LEVELS.get(0);
    for (Budget richer : LEVELS) {
      level = richer.overriddenBy(options, 0).sampling(needs) <= passes / 2 ? richer : level;
    }
    double perUpdate =
        needs.stream()
            .map(Item.Need::recipe)
            .flatMap(Recipe::lineage)
            .distinct()
            .mapToDouble(recipe -> recipe.scores() * TRAINING_PASS * recipe.cost() * recipe.share())
            .sum();
    double updates =
        Math.max(passes / 2, passes - level.overriddenBy(options, 0).sampling(needs)) / perUpdate;
    // Few digits, so that budgets which are nearly equal share their models.
    return level.overriddenBy(
        options,
        new BigDecimal(Math.max(10, Math.min(1e6, updates)), new MathContext(2)).intValue());
  }

  private Budget overriddenBy(ReproduceOptions options, int plannedUpdates) {
    return new Budget(
        Objects.requireNonNullElse(options.updates, plannedUpdates),
        Objects.requireNonNullElse(options.draws, draws),
        Objects.requireNonNullElse(options.steps, steps),
        Objects.requireNonNullElse(options.probes, probes),
        !options.paper && options.probes == null);
  }

  private double sampling(Set<Item.Need> needs) {
    double passes = 0;
    for (Item.Need need : needs) {
      Recipe recipe = need.recipe();
      int volume = recipe.theory().lattice().volume();
      double each =
          isExactFor(recipe)
              ? exactSteps(recipe) * (4.0 + volume) * (drawsFor(recipe) + SOLVER_CHECK / 3.0)
              : steps * (draws * (1.0 + (probes > 0 ? probes : volume)) + SOLVER_CHECK);
      passes += need.samplings() * recipe.cost() * each;
    }
    return passes;
  }

  private boolean isExactFor(Recipe recipe) {
    return exactOnLinks && recipe.theory() instanceof U1;
  }

  /** The flow of a gauge field stiffens with β. */
  private int exactSteps(Recipe recipe) {
    return Math.min(steps, 8 * (int) Math.max(2, ((U1) recipe.theory()).beta()));
  }

  /** Half as many where the exact trace is dearest. */
  int drawsFor(Recipe recipe) {
    return isExactFor(recipe) && recipe.isLarge() ? Math.max(32, draws / 2) : draws;
  }

  /** For items in which the solver is not the subject. */
  Settings settings(Recipe recipe) {
    return isExactFor(recipe)
        ? solving(Solver.RK4_GAUSS, exactSteps(recipe), 0)
        : settings(Solver.RK4);
  }

  /** The same number of evaluations, whichever the solver. */
  Settings settings(Solver solver) {
    return solving(solver, steps / RungeKutta.of(solver).stages(), probes);
  }

  /** With the exact trace if there are no probes. */
  static Settings solving(Solver solver, int steps, int probes) {
    Settings exact =
        Settings.NONE.with(SamplingSettings.SOLVER, solver).with(SamplingSettings.STEPS, steps);
    return SamplingJob.complete(
        probes == 0
            ? exact
            : exact
                .with(SamplingSettings.TRACE, Trace.HUTCHINSON)
                .with(SamplingSettings.PROBES, probes));
  }
}
