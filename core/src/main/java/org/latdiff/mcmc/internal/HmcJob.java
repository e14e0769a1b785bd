package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Text;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Fields;

/** A tuned HMC run. Each part is one chain. */
public final class HmcJob implements EnsembleJob {
  static final double HOPELESS_ACCEPTANCE = 0.01;

  private static final double LOW_ACCEPTANCE = 0.3;

  /** The Γ method centres each chain on its own mean, so short chains would bias errors low. */
  private static final int USUAL_LENGTH = 512;

  private static final int MOST_CHAINS = 256;

  private final Theory theory;
  private final boolean plain;
  private final int size;
  private final long seed;
  private final Pilot.Findings pilot;
  private final int chains;
  private final int thermalisation;
  private final int thinning;

  private HmcJob(Theory theory, HmcSettings settings, int size, long seed, Pilot.Findings pilot) {
    this.theory = theory;
    this.plain = settings.plain();
    this.size = size;
    this.seed = seed;
    this.pilot = pilot;
    int usualChains = Math.max(size < 64 ? 1 : 2, Math.min(MOST_CHAINS, size / USUAL_LENGTH));
    this.chains = Objects.requireNonNullElse(settings.chains(), usualChains);
    this.thermalisation =
        Objects.requireNonNullElse(settings.thermalisation(), pilot.thermalisation());
    this.thinning = Objects.requireNonNullElse(settings.thinning(), pilot.thinning());
  }

  /** Refuses a request that {@link #plan} would refuse without running anything. */
  public static void check(HmcSettings settings, int size) {
    Require.positive("n", size);
    Integer chains = settings.chains();
    if (chains != null && chains > size) {
      throw new BadInputException(
          chains + " chains cannot share " + size + " fields; lower chains or raise n");
    }
  }

  /** Runs the pilot, and returns the job that it settles. */
  public static HmcJob plan(
      Theory theory, HmcSettings settings, int size, long seed, int threads, Progress progress) {
    check(settings, size);
    Pilot.Findings pilot = Pilot.run(theory, settings, seed, threads, progress);
    if (pilot.acceptance() <= HOPELESS_ACCEPTANCE) {
      throw new BadInputException(
          Text.format(
              "HMC accepts %.2f%% of trajectories at step size %.3g, so the chains would be frozen;"
                  + " give a smaller step-size, or leave it out to have it tuned",
              100 * pilot.acceptance(), pilot.leapfrog().stepSize()));
    }
    return new HmcJob(theory, settings, size, seed, pilot);
  }

  @Override
  public Worker worker() {
    return this::runChain;
  }

  private void runChain(int number, Sink sink) {
    Chain chain = new Chain(theory, plain, number, Rng.of(seed, "chain", number));
    int warmUp = Math.min(Pilot.WARM_UP, thermalisation / 2);
    chain.warmUp(pilot.leapfrog().stepSize(), warmUp);
    advance(chain, thermalisation - warmUp);
    for (int index = start(number); index < start(number + 1); index++) {
      advance(chain, thinning);
      sink.put(index, Fields.stored(theory.geometry(), chain.field()), Double.NaN);
    }
  }

  private void advance(Chain chain, int trajectories) {
    for (int n = 0; n < trajectories; n++) {
      chain.update(pilot.leapfrog());
    }
  }

  @Override
  public Provenance provenance() {
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("moves", plain ? List.of() : Move.of(theory).stream().map(Move::name).toList());
    details.put("steps", pilot.leapfrog().steps());
    details.put("step_size", pilot.leapfrog().stepSize());
    details.put("step_jitter", pilot.leapfrog().jitter());
    details.put("thermalisation", thermalisation);
    details.put("thinning", thinning);
    details.put("pilot_acceptance", pilot.acceptance());
    details.put("pilot_tau_int", pilot.tauInt());
    details.put("pilot_slowest", pilot.slowest());
    List<Integer> lengths =
        IntStream.range(0, chains).mapToObj(c -> start(c + 1) - start(c)).toList();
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
              plain
                  ? "leave out --plain, so that moves between sectors run"
                  : "raise --thermalisation and --thinning, and compare the results"));
    } else if (thermalisation < 10 * pilot.tauInt()) {
      warnings.add(
          Text.format(
              "thermalisation of %d trajectories is short beside tau_int = %.1f of %s; raise"
                  + " --thermalisation or leave it out",
              thermalisation, pilot.tauInt(), pilot.slowest()));
    }
    if (pilot.acceptance() < LOW_ACCEPTANCE) {
      warnings.add(
          Text.format(
              "HMC accepts only %.0f%% of trajectories; lower --step-size or leave it out",
              100 * pilot.acceptance()));
    }
    return warnings;
  }

  @Override
  public String task() {
    return "generating";
  }

  @Override
  public Theory theory() {
    return theory;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int parts() {
    return chains;
  }

  @Override
  public int start(int part) {
    return (int) ((long) part * size / chains);
  }
}
