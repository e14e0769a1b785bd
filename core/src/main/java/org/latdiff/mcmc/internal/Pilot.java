package org.latdiff.mcmc.internal;

import static org.latdiff.mcmc.internal.Chain.WARM_UP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.GammaMethod;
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
  static final double HOPELESS_ACCEPTANCE = 0.01;

  private static final int CHAINS = 4;

  /** Further lanes cost only their moves and measurements, except in a twin. */
  private static final int CHAINS_IN_LANES = 8;

  private static final int FIRST_LENGTH = 200;
  private static final int LONGEST = 25_600;

  /** Force evaluations of one value that a round may cost: some tens of seconds. */
  private static final double BUDGET = 4e9;

  private static final int MOST_THINNING = 200;
  private static final double LOW_ACCEPTANCE = 0.3;

  /**
   * What the pilot found.
   *
   * @param unsettled observables on which the chains still disagree or are too short
   */
  record Findings(HmcPlan plan, List<String> unsettled, int length) {
    boolean isSettled() {
      return unsettled.isEmpty();
    }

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
  private final Scheme scheme;
  private final int count;
  private final List<Chains> groups;
  private final Workers team;

  private Pilot(Theory theory, Scheme scheme, Settings settings, long seed, Workers team) {
    this.theory = theory;
    this.settings = settings;
    this.observables = Description.of(theory).plugin().monitored(theory);
    this.measurements = new Measurements(theory, observables);
    this.team = team;
    this.scheme = scheme;
    this.count = scheme.isInLanes() && !Scheme.hasTwin(theory) ? CHAINS_IN_LANES : CHAINS;
    // As many groups as HMC's pilot has chains, at most, since each takes a whole vector.
    int together = (count - 1) / Math.min(CHAINS, team.size()) + 1;
    this.groups = scheme.start(theory, count, together, number -> Rng.of(seed, "pilot", number));
  }

  /** It also ends on findings that are {@code beaten}, which a longer run would not mend. */
  static Findings run(
      Theory theory,
      Scheme scheme,
      Settings settings,
      long seed,
      Workers team,
      Predicate<Findings> beaten) {
    Pilot pilot = new Pilot(theory, scheme, settings, seed, team);
    Pace pace = pilot.tune();
    Findings findings = pilot.round(pace, FIRST_LENGTH);
    // With both given, a longer pilot decides nothing. It only has to judge that thermalisation.
    long needed =
        settings.has(HmcSettings.THINNING) && settings.has(HmcSettings.THERMALISATION)
            ? 8L * settings.get(HmcSettings.THERMALISATION)
            : LONGEST;
    while (findings.length() < needed
        && !findings.isSettled()
        && !beaten.test(findings)
        && pilot.canDouble(findings)) {
      findings = pilot.round(pace, 2 * findings.length());
    }
    return findings;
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
    Pace[] found = new Pace[groups.size()];
    Pace first = groups.get(0).firstPace();
    team.forEach(found.length, (member, g) -> found[g] = groups.get(g).warmUp(first, 2 * WARM_UP));
    if (!(groups.get(0) instanceof Chain chain
        && chain.algorithm.update() instanceof Hamiltonian hmc)) {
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
    double[][][] rows = new double[count][length][];
    double[] accepted = new double[count];
    team.forEach(
        groups.size(),
        (member, g) -> {
          Chains chains = groups.get(g);
          int first = g * groups.get(0).count();
          for (int n = 0; n < length; n++) {
            double acceptance = chains.advance(pace, 1);
            for (int c = 0; c < chains.count(); c++) {
              accepted[first + c] += acceptance / length;
              rows[first + c][n] = measurements.row(chains.field(c));
            }
          }
        });
    ChainHistory history =
        new ChainHistory(measurements.count(), Collections.nCopies(count, length));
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
        means.put(observable.name(), Provenance.Mean.of(result.estimate(), count * length));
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
    return new HmcPlan(
        scheme.update(),
        scheme.moves(),
        pace,
        settings.find(HmcSettings.THERMALISATION).orElse(discarded),
        settings.find(HmcSettings.THINNING).orElse(apart),
        mixing,
        means);
  }
}
