package org.latdiff.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theories.internal.schwinger.SchwingerPlugin;
import org.latdiff.theory.Move;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/** The chains that the Schwinger model could have, each at several lengths of trajectory. */
final class FermionChains {
  private static final List<Observable> OBSERVABLES =
      List.of(PlanarAngles.PLAQUETTE, Schwinger.CONDENSATE, PlanarAngles.SUSCEPTIBILITY);

  private FermionChains() {}

  /**
   * The property {@code latdiff.chains} may give other cases, each as
   * lattice,β,κ,μ,length,steps,seconds. A negative μ stands for the exact force.
   */
  static String report() {
    String usual =
        Stream.of("-1,0.5,1", "-1,0.7,1", "-1,1,2", "-1,2,4", "0,0.7,7", "0.15,0.7,3", "0.3,0.7,4")
            .map(chain -> "16x16,2,0.276," + chain + ",20")
            .collect(Collectors.joining(" "));
    return "independent samples a second: plaquette, condensate, chi_Q\n"
        + Arrays.stream(System.getProperty("latdiff.chains", usual).split(" ", -1))
            .map(FermionChains::run)
            .collect(Collectors.joining("\n"));
  }

  private static String run(String spec) {
    String[] words = spec.split(",", -1);
    double[] numbers = Arrays.stream(words).skip(1).mapToDouble(Double::parseDouble).toArray();
    Schwinger theory = Schwinger.of(Lattice.parse(words[0]), numbers[0], numbers[1]);
    Update hmc =
        SchwingerPlugin.hmc(
            theory, DoubleStream.of(numbers[2]).filter(mass -> mass >= 0).findAny());
    Move shift = theory.moves().get(0);
    int steps = (int) numbers[4];
    Pace pace = new Pace.Trajectory(steps, numbers[3] / steps, 0.2);
    Rng random = Rng.of(1, spec, 0);
    double[] field = Spaces.of(theory).cold();
    for (int n = 0; n < 40; n++) {
      hmc.apply(field, new Pace.Trajectory(6, 0.1, 0), random);
    }
    Measurements measurements = new Measurements(theory, OBSERVABLES);
    List<double[]> rows = new ArrayList<>();
    double seconds = 0;
    double accepted = 0;
    while (seconds < numbers[5]) {
      seconds -= CpuClock.seconds();
      accepted += hmc.apply(field, pace, random).acceptance();
      shift.apply(field, random);
      seconds += CpuClock.seconds();
      rows.add(measurements.row(field));
    }
    ChainHistory history = new ChainHistory(measurements.count(), List.of(rows.size()));
    rows.forEach(history::add);
    double each = seconds / rows.size();
    return Text.format(
            "%-32s %.2f ms, %.0f%% accepted:", spec, 1e3 * each, 100 * accepted / rows.size())
        + OBSERVABLES.stream()
            .map(
                observable -> {
                  Estimate estimate = measurements.estimate(observable, history).estimate();
                  return Text.format(
                      "  %.1f (%s)",
                      TimedChains.bestRate(
                          estimate.tauInt().orElse(0.5),
                          each,
                          measurements.seconds(observable, field)),
                      estimate);
                })
            .collect(Collectors.joining());
  }
}
