package org.latdiff.theory.internal.gauge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.Spaces;

/** The observables of a gauge theory, and their values where the loops are known exactly. */
public final class GaugeObservables {
  /** ⟨Re tr P / N⟩. */
  public static final Observable PLAQUETTE =
      Observable.mean(
          "plaquette",
          (theory, field) -> WilsonAction.meanPlaquette((GaugeLinks) Spaces.of(theory), field));

  /** ⟨Re P⟩, for the mean Polyakov loop P. */
  public static final Observable POLYAKOV_LOOP =
      Observable.mean("polyakov_loop", PolyakovLoop.MEAN.component(0));

  /** ⟨|P|⟩. */
  public static final Observable ABS_POLYAKOV_LOOP =
      Observable.mean("abs_polyakov_loop", PolyakovLoop.MEAN.component(1));

  /** V_s ⟨|P|²⟩. */
  public static final Observable POLYAKOV_SUSCEPTIBILITY =
      Observable.mean("polyakov_susceptibility", PolyakovLoop.MEAN.component(2));

  /** Those of the Polyakov loop; the last is V_s (⟨|P|²⟩ − ⟨|P|⟩²). */
  public static final List<Observable> OF_POLYAKOV_LOOP =
      List.of(
          POLYAKOV_LOOP,
          ABS_POLYAKOV_LOOP,
          POLYAKOV_SUSCEPTIBILITY,
          Observable.derived(
              "abs_polyakov_susceptibility",
              List.of(PolyakovLoop.MEAN.component(1), PolyakovLoop.MEAN.component(2)),
              (theory, means) ->
                  means[1] - PolyakovLoop.sitesOfSpace(theory.lattice()) * means[0] * means[0]));

  /** The name of the correlator of Polyakov loops. */
  public static final String POLYAKOV = "polyakov";

  private GaugeObservables() {}

  /** The usual ones on a lattice. */
  public static List<Observable> on(Lattice lattice) {
    List<Observable> all = new ArrayList<>(List.of(Observable.ACTION_DENSITY, PLAQUETTE));
    for (int a = 1; a <= WilsonLoops.longestSide(lattice); a++) {
      for (int b = 1; b <= WilsonLoops.longestSide(lattice); b++) {
        all.add(Observable.mean(loopName(a, b), WilsonLoops.loop(a, b)));
      }
    }
    all.addAll(creutzRatios(lattice, WilsonLoops::loop));
    all.addAll(OF_POLYAKOV_LOOP);
    return all;
  }

  /** {@code polyakov}, which is ⟨Re P(x) P(x + r)*⟩ against the distance r along the first axis. */
  public static List<Correlator> correlators(Lattice lattice) {
    return Ring.suits(lattice.extent(0))
        ? List.of(
            Ring.unfolded(
                POLYAKOV,
                lattice.extent(0),
                r -> Observable.mean("", PolyakovLoop.MEAN.component(PolyakovLoop.PAIRS + r))))
        : List.of();
  }

  /** That of the Wilson loop with these sides. */
  public static String loopName(int a, int b) {
    return "wilson_" + a + "x" + b;
  }

  /**
   * χ(a, a) = −log [W(a, a) W(a − 1, a − 1) / W(a, a − 1) W(a − 1, a)], for a = 2 and 3 if the loop
   * spans at most half of any axis.
   */
  public static List<Observable> creutzRatios(
      Lattice lattice, BiFunction<Integer, Integer, Measurement> loop) {
    return IntStream.rangeClosed(2, largestCreutz(lattice))
        .mapToObj(a -> creutzRatio(a, loop))
        .toList();
  }

  /** That of one side. A loop with no area is 1, so χ(1, 1) is −log W(1, 1). */
  public static Observable creutzRatio(int a, BiFunction<Integer, Integer, Measurement> loop) {
    return a == 1
        ? Observable.derived(
            creutzName(a), List.of(loop.apply(1, 1)), (theory, w) -> -StrictMath.log(w[0]))
        : Observable.derived(
            creutzName(a),
            List.of(
                loop.apply(a, a),
                loop.apply(a - 1, a - 1),
                loop.apply(a, a - 1),
                loop.apply(a - 1, a)),
            (theory, w) -> creutz(w));
  }

  private static int largestCreutz(Lattice lattice) {
    return Math.min(3, Arrays.stream(lattice.extents()).min().orElseThrow() / 2);
  }

  /** That of the Creutz ratio of a side. */
  public static String creutzName(int a) {
    return "creutz_" + a + "x" + a;
  }

  private static double creutz(double... w) {
    return StrictMath.log(w[2])
        + StrictMath.log(w[3])
        - StrictMath.log(w[0])
        - StrictMath.log(w[1]);
  }

  /**
   * The exact values of these observables in two dimensions, where a loop depends on its area
   * alone.
   *
   * @param loop ⟨Re tr W / N⟩ for an area
   * @param pair ⟨tr P tr P′† / N²⟩ of two Polyakov loops with an area between them
   */
  public static Map<String, Double> exactOnTorus(
      Theory theory, double beta, IntToDoubleFunction loop, IntToDoubleFunction pair) {
    Lattice lattice = theory.lattice();
    Set<String> wanted =
        theory.observables().stream().map(Observable::name).collect(Collectors.toSet());
    Map<String, Double> values = new LinkedHashMap<>();
    values.put(Observable.ACTION_DENSITY.name(), -beta * loop.applyAsDouble(1));
    values.put(PLAQUETTE.name(), loop.applyAsDouble(1));
    for (int a = 1; wanted.contains(loopName(a, 1)); a++) {
      for (int b = 1; wanted.contains(loopName(a, b)); b++) {
        values.put(loopName(a, b), loop.applyAsDouble(a * b));
      }
    }
    for (int a = 2; a <= largestCreutz(lattice); a++) {
      IntStream areas = IntStream.of(a * a, (a - 1) * (a - 1), a * (a - 1), a * (a - 1));
      values.put(creutzName(a), creutz(areas.mapToDouble(loop).toArray()));
    }
    values.put(POLYAKOV_LOOP.name(), 0.0);
    values.put(
        POLYAKOV_SUSCEPTIBILITY.name(),
        IntStream.range(0, lattice.extent(0))
            .mapToDouble(distance -> pair.applyAsDouble(distance * lattice.extent(1)))
            .sum());
    values.values().removeIf(value -> !Double.isFinite(value));
    return values;
  }
}
