package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.util.Text;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;

/** What the user's settings and the pilot's findings together decide about a run. */
record HmcPlan(Theory theory, Settings settings, Pilot.Findings pilot) {
  static final double HOPELESS_ACCEPTANCE = 0.01;
  private static final double LOW_ACCEPTANCE = 0.3;

  /** The Γ method centres each chain on its own mean, so short chains would bias errors low. */
  private static final int USUAL_LENGTH = 512;

  private static final int MOST_CHAINS = 256;

  HmcPlan {
    if (pilot.acceptance() <= HOPELESS_ACCEPTANCE) {
      throw new BadInputException(
          Text.format(
              "HMC accepts %.2f%% of trajectories at step size %.3g, so the chains would be frozen;"
                  + " give a smaller step-size, or leave it out to have it tuned",
              100 * pilot.acceptance(), pilot.leapfrog().stepSize()));
    }
  }

  private int thermalisation() {
    return settings.find(HmcSettings.THERMALISATION).orElse(pilot.thermalisation());
  }

  Provenance provenance(int size, long seed) {
    Map<String, Object> details = new LinkedHashMap<>();
    details.put(
        "moves",
        settings.get(HmcSettings.PLAIN)
            ? List.of()
            : Chain.moves(theory).stream().map(Move::name).toList());
    details.put("steps", pilot.leapfrog().steps());
    details.put("step_size", pilot.leapfrog().stepSize());
    details.put("step_jitter", pilot.leapfrog().jitter());
    details.put("thermalisation", thermalisation());
    details.put("thinning", settings.find(HmcSettings.THINNING).orElse(pilot.thinning()));
    details.put("pilot_acceptance", pilot.acceptance());
    details.put("pilot_tau_int", pilot.tauInt());
    details.put("pilot_slowest", pilot.slowest());
    int chains =
        settings
            .find(HmcSettings.CHAINS)
            .orElse(Math.max(size < 64 ? 1 : 2, Math.min(MOST_CHAINS, size / USUAL_LENGTH)));
    List<Integer> lengths =
        LongStream.range(0, chains)
            .mapToObj(c -> (int) ((c + 1) * size / chains - c * size / chains))
            .toList();
    return new Provenance(
        Provenance.Method.HMC, seed, lengths, Optional.empty(), details, warnings());
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!pilot.unsettled().isEmpty()) {
      warnings.add(
          Text.format(
              "thermalisation is not confirmed: over %d trajectories, pilot chains from hot and"
                  + " cold starts were frozen, slow or apart in %s; %s",
              pilot.length(),
              String.join(", ", pilot.unsettled()),
              settings.get(HmcSettings.PLAIN)
                  ? "leave out `plain`, so that moves between sectors run"
                  : "raise `thermalisation` and `thinning`, and compare the results"));
    } else if (thermalisation() < 10 * pilot.tauInt()) {
      warnings.add(
          Text.format(
              "thermalisation of %d trajectories is short beside tau_int = %.1f of %s; raise"
                  + " `thermalisation` or leave it out",
              thermalisation(), pilot.tauInt(), pilot.slowest()));
    }
    if (pilot.acceptance() < LOW_ACCEPTANCE) {
      warnings.add(
          Text.format(
              "HMC accepts only %.0f%% of trajectories; lower `step-size` or leave it out",
              100 * pilot.acceptance()));
    }
    return warnings;
  }
}
