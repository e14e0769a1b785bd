package org.latdiff.variates.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.symmetry.Symmetries;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/**
 * log Z as a chain gets it: log Z(b) = log Z(a) − ∫ ⟨∂S/∂u⟩ du, along straight lines of couplings
 * from a solved theory. The best chain runs at each node of Gauss's rule, for a time in proportion
 * to that node's share of the error, and control variates take out much of its noise.
 */
public final class ThermodynamicIntegration {
  private static final String TASK = "integrating";
  private static final int NODES = Panel.NODES;

  /** The step of a difference, over the width of its panel. */
  private static final double NUDGE = 1e-4;

  /** What single precision can do to log Z for each value of a field, however long the run. */
  private static final double ROUNDING = 1e-7;

  /** Narrower panels would resolve a jump, which hysteresis may have put in the wrong place. */
  private static final int MOST_HALVINGS = 4;

  /** The derivative of a series is eight times as noisy at its end as this far inside. */
  private static final double MARGIN = 0.03;

  /** By how much a counted node may outlast the mean one, if it is short beside its τ_int. */
  private static final int PATIENCE = 4;

  /**
   * What a timed integration achieved.
   *
   * @param seconds those of the updates that count and their variates, without tuning or
   *     thermalisation
   * @param upperBound whether a chain was too short for its τ_int, so that the error may be larger
   */
  public record Result(Estimate logZ, double seconds, boolean upperBound, List<Node> nodes) {
    /** 1 / (error² × seconds). */
    public double rate() {
      return 1 / (logZ.error() * logZ.error() * seconds);
    }
  }

  /**
   * The points of a curve, in the order of their values.
   *
   * @param start the solved theory that it set out from, unless that is a blend
   * @param rough a theory within each panel that stayed too rough for the rule
   */
  public record Curve(
      List<Thermodynamics> points, List<Node> nodes, Optional<Theory> start, List<Theory> rough) {}

  private final double budget;
  private final boolean counted;
  private final long seed;
  private final Workers team;
  private final Progress progress;
  private final double rounding;
  private final List<Node> nodes = new ArrayList<>();
  private final List<Theory> rough = new ArrayList<>();

  private int panels;
  private int planned;
  private int finished;

  /** A field of the place that the integration has reached. */
  private float[] field;

  /** The budget is that of one panel, in rows if they are counted, and otherwise in seconds. */
  private ThermodynamicIntegration(
      Theory theory, double budget, boolean counted, long seed, Workers team, Progress progress) {
    this.budget = budget;
    this.counted = counted;
    this.seed = seed;
    this.team = team;
    this.progress = progress;
    this.rounding = ROUNDING * theory.fieldSize();
    FieldSpace space = Spaces.of(theory);
    this.field = space.stored(space.hot(Rng.of(seed, "integration start", 0)));
  }

  /**
   * Runs for about this many seconds, and a quarter as long to share them out; or not at all, if no
   * solved theory is known. A user's theory on sites is reached by a {@link Blend}.
   */
  public static Optional<Result> run(Theory theory, double seconds, long seed) {
    return Description.of(theory)
        .plugin()
        .solvedNearby(theory)
        .or(
            () ->
                Optional.of(theory)
                    .filter(Symmetries::areSought)
                    .map(own -> Blend.solved(own, seed)))
        .map(
            solved -> {
              try (Workers team = new Workers(1)) {
                return new ThermodynamicIntegration(
                        theory, seconds, false, seed, team, Progress.SILENT)
                    .timed(solved, solved.theory() instanceof Blend blend ? blend.whole() : theory);
              }
            });
  }

  private Result timed(TheoryPlugin.Solved solved, Theory end) {
    List<Panel> leg = leg(Line.between(solved.theory(), end), 0, 1, 0);
    List<NodeMean.Result> means = leg.get(0).means();
    return new Result(
        at(leg, logZOf(solved), 1).logZ().estimate(),
        means.stream().mapToDouble(NodeMean.Result::seconds).sum(),
        means.stream().anyMatch(mean -> !mean.slope().doubts().isEmpty()),
        nodes);
  }

  /**
   * The curve through some values of one coupling of any theory, from so many measurements at a
   * node on average. Its numbers depend on neither the clock nor the threads.
   */
  public static Curve curve(
      Theory theory,
      String coupling,
      List<Double> values,
      int measurements,
      long seed,
      int threads,
      Progress progress) {
    try (Workers team = new Workers(threads)) {
      return new ThermodynamicIntegration(
              theory, (double) NODES * measurements, true, seed, team, progress)
          .along(Line.along(theory, coupling), coupling, values);
    }
  }

  private Curve along(Line line, String coupling, List<Double> values) {
    double lowest = Collections.min(values);
    double highest = Collections.max(values);
    // A lone point needs some stretch of the line for its derivatives.
    double lone = 0.1 * Math.max(0.1, Math.abs(lowest));
    double origin = beyond(line, lowest, -(highest > lowest ? highest - lowest : lone));
    Theory first = line.at(origin);
    Optional<TheoryPlugin.Solved> known = Description.of(first).plugin().solvedNearby(first);
    TheoryPlugin.Solved solved = known.orElseGet(() -> Blend.solved(first, seed));
    Fluctuating logZ = logZOf(solved);
    if (known.isPresent() && liesOn(line, solved.theory(), coupling)) {
      origin = Theories.coupling(solved.theory().couplings(), coupling);
    } else {
      Theory end = solved.theory() instanceof Blend blend ? blend.whole() : first;
      planned++;
      logZ = at(leg(Line.between(solved.theory(), end), 0, 1, MOST_HALVINGS), logZ, 1).logZ();
      planned--;
    }
    if (lowest == highest && Math.abs(highest - origin) < lone) {
      highest += lone;
    }
    float[] atOrigin = field;
    List<Panel> below = lowest < origin ? legPast(line, origin, lowest) : List.of();
    field = atOrigin;
    List<Panel> above = highest > origin ? legPast(line, origin, highest) : List.of();
    List<Thermodynamics> points = new ArrayList<>();
    for (double value : values) {
      points.add(at(value < origin || above.isEmpty() ? below : above, logZ, value));
    }
    return new Curve(points, nodes, known.map(TheoryPlugin.Solved::theory), rough);
  }

  private List<Panel> legPast(Line line, double from, double to) {
    return leg(line, from, beyond(line, to, to - from), MOST_HALVINGS);
  }

  /** A little past the end of a stretch, unless the theory itself ends soon after. */
  private static double beyond(Line line, double end, double length) {
    try {
      line.at(end + 3 * MARGIN * length);
      return end + MARGIN * length;
    } catch (BadInputException noSuchTheory) {
      return end;
    }
  }

  private static boolean liesOn(Line line, Theory theory, String coupling) {
    return theory.couplings().entrySet().stream()
        .filter(own -> !own.getKey().equals(coupling))
        .allMatch(own -> own.getValue() == Theories.coupling(line.origin(), own.getKey()));
  }

  /** Source 0 of the noise is rounding, which every point of a curve shares. */
  private Fluctuating logZOf(TheoryPlugin.Solved solved) {
    return Fluctuating.of(solved.logZ(), rounding, 0);
  }

  /** Adds up the panels of a leg, from its log Z at the start as far as some u. */
  private static Thermodynamics at(List<Panel> leg, Fluctuating start, double u) {
    Fluctuating logZ = start;
    for (Panel panel : leg) {
      if (panel.holds(u)) {
        Thermodynamics within = panel.at(u);
        return new Thermodynamics(logZ.plus(1, within.logZ()), within.slope(), within.curvature());
      }
      logZ = logZ.plus(1, panel.at(panel.to()).logZ());
    }
    throw new IllegalArgumentException(u + " lies beyond the leg");
  }

  /** The panels from one u to another, each halved while it is too rough for the rule. */
  private List<Panel> leg(Line line, double from, double to, int halvings) {
    LineChains chains = new LineChains(line, from, to, field, seed);
    planned++;
    List<Panel> leg = refined(chains, from, to, halvings, rounding / Math.abs(to - from));
    for (Panel panel : leg) {
      nodes.addAll(panel.nodes());

      if (panel.isRough()) {
        rough.add(line.at((panel.from() + panel.to()) / 2));
      }
    }
    field = chains.fieldNear(to);
    return leg;
  }

  private List<Panel> refined(
      LineChains chains, double from, double to, int halvings, double floor) {
    Panel whole = panel(chains, from, to, floor);
    if (halvings == 0 || !whole.isRough()) {
      return List.of(whole);
    }
    planned += 2;
    double middle = (from + to) / 2;
    List<Panel> halves = new ArrayList<>(refined(chains, from, middle, halvings - 1, floor));
    halves.addAll(refined(chains, middle, to, halvings - 1, floor));
    return halves;
  }

  private Panel panel(LineChains chains, double from, double to, double floor) {
    int number = panels++;
    double step = NUDGE * Math.abs(to - from);
    progress.advance(TASK, finished, (long) planned * NODES);
    List<Integrand> integrands = new ArrayList<>();
    for (int node = 0; node < NODES; node++) {
      Integrand integrand = chains.integrand(Panel.place(from, to, node), step, number, node);
      integrands.add(counted ? new CountedIntegrand(integrand) : integrand);
    }
    NodeMean[] tried = new NodeMean[NODES];
    team.forEach(
        NODES,
        (member, node) -> tried[node] = new NodeMean(integrands.get(node), budget / (4 * NODES)));
    double[] shares = new double[NODES];
    Arrays.setAll(
        shares, node -> Panel.weight(node) * tried[node].difficulty() + Double.MIN_NORMAL);
    double most = (counted ? PATIENCE : 1) * budget / NODES;
    NodeMean.Result[] means = new NodeMean.Result[NODES];
    team.forEach(
        NODES,
        (member, node) -> {
          means[node] = tried[node].run(budget * shares[node] / Sums.total(shares), most);
          countNode();
        });
    List<Node> own =
        IntStream.range(0, NODES)
            .mapToObj(node -> chains.node(Panel.place(from, to, node), step, means[node].chains()))
            .toList();
    return new Panel(from, to, own, List.of(means), 1 + number * (NODES + 1), floor);
  }

  private synchronized void countNode() {
    progress.advance(TASK, ++finished, (long) planned * NODES);
  }
}
