package org.latdiff.theory.internal.local;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.formula.internal.Program;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.internal.update.Colouring;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Rng;

/**
 * The local updates of an action, with proposals that are fitted to a short run of their own. That
 * run depends on the theory alone, and stored chains fix every number here.
 */
public final class LocalUpdates {
  private static final int ROUNDS = 16;
  private static final int SWEEPS = 4;
  private static final double ACCEPTANCE = 0.4;

  /** Below this acceptance, a random step does more than a reflection. */
  private static final double POOR = 0.25;

  /** The tilt at which a turn of a unit vector is as good as random. */
  private static final double WIDEST_TURN = 1;

  /** A field of more steps than this would feel the rounding of the couplings. */
  private static final double MOST_STEPS = 16;

  /** The largest error in a change of action. Its bias is of the second order. */
  private static final double ROUNDING = 2e-4;

  /** The sites, counted again for each sweep, to which a reflection is fitted. */
  private static final int SAMPLED = 256;

  private final Stencil stencil;
  private final List<Program> cycle;

  private LocalUpdates(Stencil stencil, List<Program> cycle) {
    this.stencil = stencil;
    this.cycle = cycle;
  }

  /**
   * None where lanes lack an operation, or single precision is too coarse.
   *
   * @param whole S, against which the changes at one site are held
   * @param size the largest that a value of the field is likely to be
   */
  public static Optional<LocalUpdates> of(
      LocalAction action, ToDoubleFunction<double[]> whole, double size) {
    if (!Stencil.suits(action)
        || action.isConstant()
        || !RowCode.canRun(Proposals.step(action, 1))) {
      return Optional.empty();
    }
    Trial trial = new Trial(new Stencil(action));
    double width = trial.width();
    Program step = Proposals.step(action, width);
    List<Program> cycle = trial.cycle(step, width);
    boolean isFine = action.space().isCompact() || size < MOST_STEPS * width;
    return Optional.of(new LocalUpdates(trial.stencil, cycle))
        .filter(unused -> isFine && trial.isAccurate(step, whole));
  }

  /** For one thread. */
  public LaneUpdate lanes() {
    return new Sweeps(stencil, cycle);
  }

  /** A full vector of chains from hot starts. */
  private static final class Trial {
    private final Stencil stencil;
    private final LocalAction action;
    private final FieldSpace space;
    private final int n;
    private final Sweeps chains;

    Trial(Stencil stencil) {
      this.stencil = stencil;
      this.action = stencil.action();
      this.space = action.space();
      this.n = action.components();
      this.chains = new Sweeps(stencil, List.of());
      for (int lane = 0; lane < CHAINS; lane++) {
        Rng random = Rng.of(0, "local trial", lane);
        chains.set(lane, space.hot(random));
        chains.seed(lane, random);
      }
    }

    double width() {
      double width = 1;
      for (int round = 0; round < ROUNDS; round++) {
        width *= Math.max(0.25, acceptance(Proposals.step(action, width)) / ACCEPTANCE);
        width = space.isCompact() ? Math.min(width, WIDEST_TURN) : width;
      }
      return width;
    }

    /** Makes a few sweeps, and gives the mean chance of the proposals that would come next. */
    private double acceptance(Program proposal) {
      RowCode code = chains.code(proposal);
      Colouring.Run run = stencil.runs().get(0);
      double sum = 0;
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        chains.sweep(code, CHAINS);
        chains.evaluate(code, run, CHAINS);
        for (int i = 0; i < run.length() * CHAINS; i++) {
          float loss = code.output(n).get(i);
          sum += Float.isNaN(loss) ? 0 : StrictMath.exp(-Math.max(0, loss));
        }
      }
      return sum / (SWEEPS * run.length() * CHAINS);
    }

    /** One random step, and then three of the reflections that are accepted. */
    List<Program> cycle(Program step, double width) {
      List<Program> tried = new ArrayList<>();
      if (!action.sums().isEmpty()) {
        if (n > 1) {
          tried.add(Proposals.mirror(action));
        }
        if (!space.isCompact()) {
          tried.add(reflection(chains.code(step)));
        }
      }
      List<Program> kept =
          new ArrayList<>(tried.stream().filter(each -> acceptance(each) > POOR).toList());
      if (kept.isEmpty()) {
        Program jump = Proposals.jump(action, width);
        kept.add(!space.isCompact() && acceptance(jump) > POOR / 10 ? jump : step);
      }
      return List.of(step, kept.get(0), kept.get(kept.size() - 1), kept.get(0));
    }

    /** About the mean of x given the guide, by least squares. */
    private Program reflection(RowCode step) {
      List<double[]> guides = new ArrayList<>();
      List<double[]> values = new ArrayList<>();
      RowCode guide = chains.code(Proposals.guide(action));
      Colouring.Run run = stencil.runs().get(0);
      for (int sites = 0; sites < SAMPLED; sites += run.length()) {
        chains.sweep(step, CHAINS);
        chains.evaluate(guide, run, CHAINS);
        for (int i = 0; i < run.length() * CHAINS; i++) {
          int at = i;
          guides.add(vector(a -> guide.output(a).get(at)));
          values.add(vector(a -> chains.value(a * stencil.volume() + at / CHAINS, at % CHAINS)));
        }
      }
      Centre centre = Centre.fitted(guides, values);
      return Proposals.reflection(action, centre.shift(), centre.pull(), centre.bend());
    }

    private double[] vector(IntToDoubleFunction component) {
      return IntStream.range(0, n).mapToDouble(component).toArray();
    }

    /** Whether the likely changes of action at the first site are those of double precision. */
    boolean isAccurate(Program step, ToDoubleFunction<double[]> whole) {
      RowCode code = chains.code(step);
      chains.evaluate(code, stencil.runs().get(0), CHAINS);
      double[] field = new double[space.size()];
      for (int lane = 0; lane < CHAINS; lane++) {
        chains.get(lane, field);
        double before = whole.applyAsDouble(field);
        int own = lane;
        double[] trial = vector(a -> code.output(a).get(own));
        if (space instanceof Torus) {
          field[0] = StrictMath.atan2(trial[1], trial[0]);
        } else {
          System.arraycopy(trial, 0, field, 0, n);
        }
        double change = whole.applyAsDouble(field) - before;
        if (change < 20 && !(Math.abs(code.output(n).get(lane) - change) < ROUNDING)) {
          return false;
        }
      }
      return true;
    }
  }
}
