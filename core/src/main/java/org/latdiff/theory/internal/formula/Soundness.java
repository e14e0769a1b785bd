package org.latdiff.theory.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.formula.internal.Node;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * Tries an action on a small lattice, and refuses it if exp(−S) is no density. It looks at a few
 * fields and rays, so it finds the usual slips and proves nothing.
 */
final class Soundness {
  /** The longest extent that is tried, by the number of axes. */
  private static final int[] EXTENTS = {0, 64, 12, 6, 4};

  /** A ray is followed from 1 to 2 to this power. */
  private static final int DOUBLINGS = 20;

  /** Up to 2 to this power, a chain may well go. */
  private static final int NEAR = 3;

  /** A rise of S that a chain often sees. */
  private static final double LIKELY = 5;

  /** A rise of S that no chain overcomes. */
  private static final double WALL = 200;

  /** Stands for 0, at which a sound action such as φ⁴ log φ² may be NaN. */
  private static final double TINY = 0x1p-60;

  private static final int RANDOM_FIELDS = 3;
  private static final int RANDOM_VECTORS = 6;
  private static final int FIRST_COMPONENTS = 4;

  private static final String AWAY_FROM_ZERO = "keep each division and logarithm away from 0";

  private final Definition definition;
  private final Lattice lattice;
  private final FieldSpace space;
  private final LatticeSum action;
  private final Rng random = Rng.of(0, "soundness", 0);

  private double size = 1;

  /** The value at each site, and what to call such a field. */
  private record Pattern(String name, IntToDoubleFunction at) {}

  private Soundness(Definition definition, Node formula, Lattice whole) {
    this.definition = definition;
    this.lattice = small(whole);
    this.space = Spaces.of(definition.field().geometry(), lattice, definition.components());
    this.action = new LatticeSum(formula, definition.couplings(), lattice, definition.components());
  }

  /**
   * A lattice of a few hundred sites at most, whose extents are odd where those of this one are.
   */
  static Lattice small(Lattice lattice) {
    int most = EXTENTS[lattice.dimension()];
    return Lattice.of(
        Arrays.stream(lattice.extents()).map(l -> l <= most ? l : most - l % 2).toArray());
  }

  /** Returns the largest that a value of the field is likely to be, or for a compact field, 1. */
  static double check(Definition definition, Formulas formulas, Lattice lattice) {
    Soundness trial = new Soundness(definition, formulas.action(), lattice);
    trial.finite();
    if (definition.field() == Definition.Field.ANGLE) {
      trial.periodic();
    } else if (!trial.space.isCompact()) {
      trial.confining();
    }
    formulas.observables().forEach(trial::measurable);
    return trial.size;
  }

  private void finite() {
    double cold = action.total(space.cold());
    if (cold == Double.NEGATIVE_INFINITY) {
      throw unbounded(
          "it is minus infinity on the constant field that chains start from", AWAY_FROM_ZERO);
    }
    for (int n = 0; n < RANDOM_FIELDS; n++) {
      double hot = action.total(space.hot(random));
      if (!Double.isFinite(hot)) {
        throw undefined("action", hot, "a random field");
      }
    }
    if (Double.isNaN(cold)) {
      throw undefined("action", cold, "the constant field that chains start from");
    }
  }

  private void measurable(String name, Node formula) {
    double total =
        new LatticeSum(formula, definition.couplings(), lattice, definition.components())
            .total(space.hot(random));
    if (!Double.isFinite(total)) {
      throw undefined("observable " + name, total, "a random field");
    }
  }

  private void periodic() {
    for (int n = 0; n < RANDOM_FIELDS; n++) {
      double[] field = space.hot(random);
      double before = action.total(field);
      field[0] += 2 * Math.PI;
      double change = action.total(field) - before;
      if (!(Math.abs(change) <= 1e-10 * (Math.abs(before) + field.length))) {
        throw new BadInputException(
            Text.format(
                "the action of %s is not periodic: it changes by %.3g when one angle turns by 2 pi;"
                    + " keep phi inside sin and cos, with whole factors, or give field = \"real\"",
                subject(), change));
      }
    }
  }

  /** A fall anywhere is the worse fault, so flat directions come second. */
  private void confining() {
    double[] nearer = new double[space.size()];
    double[] near = new double[space.size()];
    Arrays.fill(nearer, TINY);
    Arrays.fill(near, Math.sqrt(TINY));
    // The density grows faster than the volume about 0 shrinks.
    if (action.total(nearer) - action.total(near) < 0.499 * near.length * StrictMath.log(TINY)) {
      throw unbounded("it falls without end as the field nears 0", AWAY_FROM_ZERO);
    }
    Optional<String> flat = Optional.empty();
    for (double[] vector : vectors()) {
      for (Pattern pattern : patterns(vector)) {
        double[] ray = along(pattern, vector);
        int last = ray.length - 1;
        if (last >= 2 && ray[last] < ray[last - 1] && ray[last] < least(ray, 0, last / 2) - 5) {
          throw unbounded(
              "it falls without end as " + pattern.name + " grows",
              "give the highest power of phi a positive factor, or change the couplings");
        }
        for (int k = 0; k <= last; k++) {
          size = ray[k] < least(ray, 0, last) + LIKELY ? Math.max(size, 1 << k) : size;
        }
        boolean grows =
            last < DOUBLINGS
                || least(ray, last - 2, last)
                    > 5 + Arrays.stream(ray, 0, DOUBLINGS / 2).max().orElseThrow();
        flat = grows || flat.isPresent() ? flat : Optional.of(pattern.name);
      }
    }
    if (flat.isPresent()) {
      throw new BadInputException(
          Text.format(
              "the action of %s has a flat direction: it does not rise as %s grows, so Z is"
                  + " infinite; add a mass term%s",
              subject(),
              flat.get(),
              definition.components() == 1 ? ", or give field = \"angle\" if it is periodic" : ""));
    }
  }

  private static double least(double[] values, int first, int last) {
    return Arrays.stream(values, first, last + 1).min().orElseThrow();
  }

  /** S at the sizes 1, 2, 4 and so on, for as long as it is finite. */
  private double[] along(Pattern pattern, double[] vector) {
    double[] field = field(pattern, vector);
    double[] ray = new double[DOUBLINGS + 1];
    for (int k = 0; k < ray.length; k++) {
      ray[k] = action.total(field);
      if (!Double.isFinite(ray[k])) {
        if (Double.isNaN(ray[k]) && k <= NEAR && (k == 0 || ray[k - 1] < ray[0] + WALL)) {
          throw undefined("action", ray[k], pattern.name + " of size " + (1 << k));
        }
        return Arrays.copyOf(ray, k);
      }
      Sums.scale(2, field, field);
    }
    return ray;
  }

  private double[] field(Pattern pattern, double[] vector) {
    double[] field = new double[space.size()];
    Arrays.setAll(
        field, i -> TINY + pattern.at.applyAsDouble(i / vector.length) * vector[i % vector.length]);
    return field;
  }

  /** Along the first components, between pairs of them, along the diagonal, and at random. */
  private List<double[]> vectors() {
    int n = definition.components();
    List<double[]> vectors = new ArrayList<>();
    for (int a = 0; a < Math.min(n, FIRST_COMPONENTS); a++) {
      for (int b = 0; b <= a; b++) {
        for (int sign : new int[] {1, -1}) {
          double[] vector = new double[n];
          vector[b] = 1;
          vector[a] = sign;
          vectors.add(vector);
        }
      }
    }
    for (int k = 0; n > 1 && k < RANDOM_VECTORS; k++) {
      double least = k == 0 ? 1 : -1;
      vectors.add(DoubleStream.generate(() -> random.uniform(least, 1)).limit(n).toArray());
    }
    return vectors;
  }

  private List<Pattern> patterns(double[] vector) {
    Pattern spike = new Pattern("the field at one site", site -> site == 0 ? 1 : 0);
    int softest = softestMode(field(spike, vector), vector);
    IntToDoubleFunction wave = site -> StrictMath.cos(phase(softest, site));
    return List.of(
        new Pattern("a constant field", site -> 1),
        spike,
        new Pattern("a plane wave", wave),
        new Pattern(
            "a staggered field",
            site ->
                1
                    - 2
                        * (IntStream.range(0, lattice.dimension())
                                .map(a -> lattice.coordinate(site, a))
                                .sum()
                            % 2)));
  }

  /**
   * The momentum at which the action's response to a spike is least, which for a free field is
   * exact.
   */
  private int softestMode(double[] spike, double[] vector) {
    double[] force = new double[spike.length];
    double[] atRest = new double[spike.length];
    action.force(spike, force);
    action.force(field(new Pattern("", site -> 0), vector), atRest);
    double[] stiffness = new double[lattice.volume()];
    for (int i = 0; i < force.length; i++) {
      double response = (atRest[i] - force[i]) * vector[i % vector.length];
      for (int mode = 0; Math.abs(response) > Math.sqrt(TINY) && mode < stiffness.length; mode++) {
        stiffness[mode] += response * StrictMath.cos(phase(mode, i / vector.length));
      }
    }
    return IntStream.range(0, stiffness.length)
        .reduce((a, b) -> stiffness[b] < stiffness[a] ? b : a)
        .orElseThrow();
  }

  private double phase(int mode, int site) {
    double turns = 0;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      turns +=
          (double) lattice.coordinate(mode, axis)
              * lattice.coordinate(site, axis)
              / lattice.extent(axis);
    }
    return 2 * Math.PI * turns;
  }

  private BadInputException unbounded(String how, String wayOut) {
    return new BadInputException(
        "the action of " + subject() + " is unbounded below: " + how + "; " + wayOut);
  }

  private BadInputException undefined(String what, double value, String where) {
    return new BadInputException(
        Text.format(
            "the %s of %s is %s on %s; define it for every field, minding what stands in log and"
                + " sqrt, below a / and before a ^",
            what, subject(), Double.isNaN(value) ? "NaN" : "infinite", where));
  }

  private String subject() {
    return definition.name()
        + definition.couplings().entrySet().stream()
            .map(entry -> entry.getKey() + " = " + Text.number(entry.getValue()))
            .reduce((a, b) -> a + ", " + b)
            .map(values -> " at " + values)
            .orElse("");
  }
}
