package org.latdiff.theory;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.symmetry.Symmetries;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * Tests a theory against itself on random fields: its force against finite differences of its
 * action, each symmetry that it claims, and that threads can share it. HMC runs this on any theory
 * that latdiff does not ship.
 */
public final class TheoryCheck {
  private static final int FIELDS = 4;
  private static final int COMPONENTS = 24;
  private static final double STEP = 1e-4;
  private static final Duration OVERLAP = Duration.ofMillis(200);

  private final Theory theory;
  private final FieldSpace space;
  private final Rng random = Rng.of(0, "theory check", 0);
  private final Map<String, String> problems = new LinkedHashMap<>();

  private TheoryCheck(Theory theory) {
    this.theory = theory;
    this.space = Spaces.of(theory);
  }

  /** What is wrong, a line for each fault with the way to mend it; empty if nothing is. */
  public static List<String> problems(Theory theory) {
    TheoryCheck check = new TheoryCheck(theory);
    for (int trial = 0; trial < FIELDS; trial++) {
      check.on(check.space.hot(check.random));
    }
    check.expect(
        theory.observables().stream().map(Observable::name).distinct().count()
            == Math.max(1, theory.observables().size()),
        "observables",
        "its observables are none, or share a name; list at least one, each with a name of its"
            + " own");
    if (check.problems.isEmpty()) {
      check.acrossThreads();
    }
    return List.copyOf(check.problems.values());
  }

  /**
   * The symmetries that the action has at its couplings, down to its rounding. They are found on
   * random fields, so {@link Theory#symmetries} may simply return this.
   */
  public static Set<Symmetry> symmetriesOf(Theory theory) {
    return Symmetries.of(theory).named();
  }

  /**
   * Several threads evaluate a field each, for long enough that they overlap or interrupt one
   * another.
   */
  private void acrossThreads() {
    List<double[]> fields = Stream.generate(() -> space.hot(random)).limit(FIELDS).toList();
    List<double[]> alone = fields.stream().map(this::everything).toList();
    AtomicBoolean same = new AtomicBoolean(true);
    try (Workers team = new Workers(FIELDS)) {
      team.forEach(
          FIELDS,
          (member, n) -> {
            long began = System.nanoTime();
            do {
              same.compareAndSet(true, areNear(everything(fields.get(n)), alone.get(n)));
            } while (same.get() && System.nanoTime() - began < OVERLAP.toNanos());
          });
    } catch (RuntimeException e) {
      // The same call worked alone.
      same.set(false);
    }
    expect(
        same.get(),
        "threads",
        "its action, force or observables change when several threads call them at once; keep no"
            + " scratch space or other state in the theory's fields");
  }

  private double[] everything(double[] field) {
    double[] force = new double[space.tangentSize()];
    theory.force(field, force);
    return Stream.of(
            DoubleStream.of(theory.action(field)),
            Arrays.stream(force),
            theory.observables().stream()
                .flatMap(observable -> observable.measurements().stream())
                .mapToDouble(measurement -> measurement.of(theory, field)))
        .flatMapToDouble(values -> values)
        .toArray();
  }

  private void expect(boolean holds, String kind, String problem) {
    if (!holds) {
      problems.putIfAbsent(kind, problem);
    }
  }

  private void on(double[] field) {
    double[] copy = field.clone();
    double action = theory.action(copy);
    // Callers reuse the array, so a force that adds to it would be wrong.
    double[] force = new double[space.tangentSize()];
    Arrays.fill(force, Double.NaN);
    theory.force(copy, force);
    if (!Double.isFinite(action)) {
      expect(false, "finite", notFinite(action, field));
      return;
    }
    if (!Double.isFinite(Sums.total(force))) {
      expect(
          false,
          "finite",
          "its force is not finite on a random field; make force set every entry of out, and not"
              + " add to it");
      return;
    }
    expect(
        Arrays.equals(copy, field),
        "pure",
        "its action or force changes the field; work on a copy");
    checkForce(field, action, force);
    double[] turned = moved(field, random.below(force.length), 2 * Math.PI);
    double unwrapped = theory.action(turned);
    // A real field has no period, and may meet a wall of infinite action.
    expect(!Double.isNaN(unwrapped), "finite", notFinite(unwrapped, turned));
    space.normalise(turned);
    expect(
        !space.isCompact() || Double.isNaN(unwrapped) || isNear(unwrapped, theory.action(turned)),
        "period",
        "its action changes when an angle turns by 2 pi; make it periodic, or use REAL_SITES");
    theory.symmetries().forEach(symmetry -> checkSymmetry(symmetry, field, action));
    Theory rebuilt = theory.with(theory.lattice(), theory.couplings());
    expect(
        rebuilt.lattice().equals(theory.lattice()) && isNear(rebuilt.action(field), action),
        "with",
        "with(lattice(), couplings()) gives another theory; list every parameter in couplings(),"
            + " and use each in with()");
  }

  private static String notFinite(double action, double[] field) {
    int largest =
        IntStream.range(0, field.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> Math.abs(field[i])))
            .orElseThrow();
    return Text.format(
        "its action is %s on a field whose largest value is %.3g, at index %d; define it for every"
            + " field, minding logarithms, roots and overflow",
        action, field[largest], largest);
  }

  private void checkForce(double[] field, double action, double[] force) {
    double tolerance =
        1e-4 * Math.sqrt(Sums.dot(force, force) / force.length)
            + 1e-13 * (1 + Math.abs(action)) / STEP;
    for (int n = 0; n < Math.min(COMPONENTS, force.length); n++) {
      // The first and the last site are where a boundary goes wrong.
      int i =
          force.length <= COMPONENTS
              ? n
              : n == 0 ? 0 : n == 1 ? force.length - 1 : random.below(force.length);
      double expected =
          (theory.action(moved(field, i, -STEP)) - theory.action(moved(field, i, STEP)))
              / (2 * STEP);
      expect(
          Math.abs(force[i] - expected) <= tolerance,
          "force",
          Text.format(
              "its force on value %d is %.6g, where finite differences of the action give %.6g;"
                  + " make it -dS/dfield",
              i, force[i], expected));
    }
  }

  private void checkSymmetry(Symmetry symmetry, double[] field, double action) {
    List<Transformation> generators = Spaces.generators(symmetry, theory, random);
    expect(
        !generators.isEmpty()
            || !Set.of(Symmetry.GAUGE, Symmetry.GLOBAL_ROTATION).contains(symmetry),
        symmetry.name(),
        symmetry + " does not act on " + theory.geometry() + "; leave it out of symmetries()");
    for (Transformation g : generators) {
      double moved = theory.action(g.onField().apply(field));
      expect(
          isNear(moved, action),
          symmetry.name(),
          Text.format(
              "it claims %s, which changes the action from %.6g to %.6g; mend the action, or leave"
                  + " that out of symmetries()",
              symmetry, action, moved));
    }
  }

  private double[] moved(double[] field, int direction, double distance) {
    double[] tangent = new double[space.tangentSize()];
    tangent[direction] = 1;
    double[] moved = field.clone();
    space.step(distance, tangent, moved);
    return moved;
  }

  private boolean areNear(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .allMatch(i -> isNear(a[i], b[i]) || Double.compare(a[i], b[i]) == 0);
  }

  private boolean isNear(double a, double b) {
    return Math.abs(a - b) <= 1e-9 * (Math.abs(b) + theory.fieldSize());
  }
}
