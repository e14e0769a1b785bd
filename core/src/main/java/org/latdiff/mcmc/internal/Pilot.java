package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Move;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * A trial run that settles the step size, the thermalisation and the thinning. It doubles in length
 * until its hot and cold chains agree and are long beside τ_int, or until its budget is spent.
 */
final class Pilot {
  static final int WARM_UP = 100;

  private static final String TASK = "tuning HMC";
  private static final int CHAINS = 4;
  private static final int FIRST_LENGTH = 200;
  private static final int LONGEST = 25_600;

  /** Force evaluations of one value that a round may cost: some tens of seconds. */
  private static final double BUDGET = 4e9;

  private static final int MOST_THINNING = 200;
  private static final double HOPELESS_ACCEPTANCE = 0.01;
  private static final double LOW_ACCEPTANCE = 0.3;

  /**
   * What the pilot found.
   *
   * @param unsettled observables on which the chains still disagree or are too short
   */
  record Findings(HmcPlan plan, List<String> unsettled, int length) {
    /** The doubts about a run with its plan. */
    List<Warning> warnings(boolean plain) {
      HmcPlan.Mixing mixing = plan.pilot();
      List<Warning> warnings = new ArrayList<>();
      if (!unsettled.isEmpty()) {
        warnings.add(
            Warning.doubt(
                    "unsettled",
                    Text.format(
                        "thermalisation is not confirmed: over %d trajectories, pilot chains from"
                            + " hot and cold starts were frozen, slow or apart in %s; %s",
                        length,
                        String.join(", ", unsettled),
                        plain
                            ? "leave out `plain`, so that moves between sectors run"
                            : "raise `thermalisation` and `thinning`, and compare the results"))
                .with("trajectories", length));
      } else if (plan.thermalisation() < 10 * mixing.tauInt()) {
        warnings.add(
            Warning.doubt(
                    "short-thermalisation",
                    Text.format(
                        "thermalisation of %d trajectories is short beside tau_int = %.1f of %s;"
                            + " raise `thermalisation` or leave it out",
                        plan.thermalisation(), mixing.tauInt(), mixing.slowest()))
                .with("tau_int", mixing.tauInt()));
      }
      if (mixing.acceptance() < LOW_ACCEPTANCE) {
        warnings.add(
            Warning.doubt(
                    "low-acceptance",
                    Text.format(
                        "HMC accepts only %.0f%% of trajectories; lower `step-size` or leave it"
                            + " out",
                        100 * mixing.acceptance()))
                .with("acceptance", mixing.acceptance()));
      }
      return warnings;
    }
  }

  private final Theory theory;
  private final Settings settings;
  private final List<Observable> observables;
  private final Measurements measurements;
  private final List<Chain> chains = new ArrayList<>();
  private final Workers team;

  private Pilot(Theory theory, Settings settings, long seed, Workers team) {
    this.theory = theory;
    this.settings = settings;
    this.observables = Description.of(theory).plugin().monitored(theory);
    this.measurements = new Measurements(theory, observables);
    this.team = team;
    for (int number = 0; number < CHAINS; number++) {
      chains.add(
          new Chain(theory, Algorithm.of(theory, settings), number, Rng.of(seed, "pilot", number)));
    }
  }

  static Findings run(Theory theory, Settings settings, long seed, int threads, Progress progress) {
    try (Workers team = new Workers(threads)) {
      progress.advance(TASK, 0, 1);
      Pilot pilot = new Pilot(theory, settings, seed, team);
      Pace pace = pilot.tune();
      Findings findings = pilot.round(pace, FIRST_LENGTH);
      // With both given, a longer pilot decides nothing. It only has to judge that thermalisation.
      long needed =
          settings.has(HmcSettings.THINNING) && settings.has(HmcSettings.THERMALISATION)
              ? 8L * settings.get(HmcSettings.THERMALISATION)
              : LONGEST;
      while (findings.length() < needed
          && !findings.unsettled().isEmpty()
          && pilot.canDouble(findings)) {
        findings = pilot.round(pace, 2 * findings.length());
      }
      progress.advance(TASK, 1, 1);
      double acceptance = findings.plan().pilot().acceptance();
      if (acceptance <= HOPELESS_ACCEPTANCE && pace instanceof Pace.Trajectory trajectory) {
        throw new BadInputException(
            Text.format(
                "HMC accepts %.2f%% of trajectories at step size %.3g, so the chains would be"
                    + " frozen; give a smaller step-size, or leave it out to have it tuned",
                100 * acceptance, trajectory.stepSize()));
      }
      return findings;
    }
  }

  private boolean canDouble(Findings last) {
    double cost =
        2.0 * last.length() * CHAINS * theory.fieldSize() * (last.plan().pace().steps() + 20);
    return last.length() < LONGEST
        && cost < BUDGET
        && last.plan().pilot().acceptance() > HOPELESS_ACCEPTANCE;
  }

  /** The pace that the chains find, with the settings' own values where they have any. */
  private Pace tune() {
    Pace[] found = new Pace[CHAINS];
    team.forEach(CHAINS, (member, c) -> found[c] = chains.get(c).warmUp(2 * WARM_UP));
    if (!(chains.get(0).algorithm.update() instanceof Hamiltonian hmc)) {
      return found[0];
    }
    double[] logs = new double[CHAINS];
    Arrays.setAll(logs, c -> StrictMath.log(((Pace.Trajectory) found[c]).stepSize()));
    Pace.Trajectory usual =
        hmc.trajectory(
            settings.find(HmcSettings.STEP_SIZE).orElse(StrictMath.exp(Sums.mean(logs))));
    return new Pace.Trajectory(
        settings.find(HmcSettings.STEPS).orElse(usual.steps()),
        usual.stepSize(),
        settings.has(HmcSettings.STEP_SIZE) ? 0 : usual.jitter());
  }

  private Findings round(Pace pace, int length) {
    double[][][] rows = new double[CHAINS][length][];
    double[] accepted = new double[CHAINS];
    team.forEach(
        CHAINS,
        (member, c) -> {
          for (int n = 0; n < length; n++) {
            accepted[c] += chains.get(c).update(pace).acceptance() / length;
            rows[c][n] = measurements.row(chains.get(c).field());
          }
        });
    ChainHistory history =
        new ChainHistory(measurements.count(), Collections.nCopies(CHAINS, length));
    Arrays.stream(rows).flatMap(Arrays::stream).forEach(history::add);

    double tauInt = 0.5;
    String slowest = observables.get(0).name();
    Map<String, Provenance.Mean> means = new LinkedHashMap<>();
    List<String> unsettled = new ArrayList<>();
    for (Observable observable : observables) {
      GammaMethod.Result result = measurements.estimate(observable, history);
      if (!result.doubts().isEmpty()) {
        unsettled.add(observable.name());
      } else if (Double.isFinite(result.estimate().value() + result.estimate().error())) {
        means.put(observable.name(), Provenance.Mean.of(result.estimate(), CHAINS * length));
      }
      if (result.estimate().tauInt().orElse(0) > tauInt) {
        tauInt = result.estimate().tauInt().orElseThrow();
        slowest = observable.name();
      }
    }
    HmcPlan.Mixing mixing = new HmcPlan.Mixing(Sums.mean(accepted), tauInt, slowest);
    return new Findings(plan(pace, mixing, means, length), unsettled, length);
  }

  private HmcPlan plan(
      Pace pace, HmcPlan.Mixing mixing, Map<String, Provenance.Mean> means, int length) {
    // At least what the pilot discarded before its chains agreed.
    int discarded = WARM_UP + (int) Math.min(LONGEST, Math.max(length / 2.0, 20 * mixing.tauInt()));
    // Two τ_int apart, fields are nearly independent.
    int apart = (int) Math.min(MOST_THINNING, Math.max(1, Math.round(2 * mixing.tauInt())));
    Algorithm algorithm = chains.get(0).algorithm;
    return new HmcPlan(
        algorithm.update().name(),
        algorithm.moves().stream().map(Move::name).toList(),
        pace,
        settings.find(HmcSettings.THERMALISATION).orElse(discarded),
        settings.find(HmcSettings.THINNING).orElse(apart),
        mixing,
        means);
  }
}
