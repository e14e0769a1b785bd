package org.latdiff.mcmc.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Rng;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;

/**
 * A tuned HMC run, which its provenance describes in full. Each part is one chain. A chain goes on
 * from each field as it is stored, with a new random stream, so any stored field is a checkpoint.
 */
public final class HmcJob implements EnsembleJob {
  /** The settings of the chains, whatever their length. */
  public static final List<Setting<?>> OF_CHAINS =
      HmcSettings.ALL.stream().filter(setting -> !setting.equals(HmcSettings.N)).toList();

  private final Theory theory;
  private final Provenance provenance;
  private final Leapfrog leapfrog;
  private final boolean plain;
  private final int[] starts;

  /** The job that an earlier {@link #plan} settled. */
  public HmcJob(Theory theory, Provenance provenance) {
    this.theory = theory;
    this.provenance = provenance;
    this.leapfrog =
        new Leapfrog(
            (int) provenance.figure("steps"),
            provenance.figure("step_size"),
            provenance.figure("step_jitter"));
    this.plain = List.of().equals(provenance.details().get("moves"));
    this.starts = new int[provenance.replicas().size() + 1];
    for (int chain = 0; chain < parts(); chain++) {
      starts[chain + 1] = starts[chain] + provenance.replicas().get(chain);
    }
  }

  /** Refuses a request that {@link #plan} would refuse without running anything. */
  public static void check(Settings settings, int size) {
    Require.positive("n", size);
    int chains = settings.find(HmcSettings.CHAINS).orElse(1);
    if (chains > size) {
      throw new BadInputException(
          chains + " chains cannot share " + size + " fields; lower chains or raise n");
    }
  }

  /** Runs the pilot, and returns the job that it settles. */
  public static HmcJob plan(
      Theory theory, Settings settings, int size, long seed, int threads, Progress progress) {
    check(settings, size);
    Require.heap("HMC on " + theory.lattice(), 80.0 * theory.fieldSize() * (threads + 4));
    Theories.requireSound(theory);
    return new HmcJob(
        theory,
        new HmcPlan(theory, settings, Pilot.run(theory, settings, seed, threads, progress))
            .provenance(size, seed));
  }

  @Override
  public Worker worker() {
    return this::runChain;
  }

  private void runChain(int number, int first, float @Nullable [] previous, Sink sink) {
    Chain chain = new Chain(theory, plain, number, Rng.of(provenance.seed(), "chain", number));
    float[] last = previous != null ? previous : thermalised(chain);
    int thinning = (int) provenance.figure("thinning");
    for (int index = first; index < start(number + 1); index++) {
      chain.restart(last, Rng.of(provenance.seed(), "field", index));
      last = advance(chain, thinning);
      sink.put(index, last, Double.NaN);
    }
  }

  private float[] thermalised(Chain chain) {
    int thermalisation = (int) provenance.figure("thermalisation");
    int warmUp = Math.min(Pilot.WARM_UP, thermalisation / 2);
    chain.warmUp(leapfrog.stepSize(), warmUp);
    return advance(chain, thermalisation - warmUp);
  }

  private float[] advance(Chain chain, int trajectories) {
    for (int n = 0; n < trajectories; n++) {
      chain.update(leapfrog);
    }
    return Spaces.of(theory).stored(chain.field());
  }

  @Override
  public Provenance provenance() {
    return provenance;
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
    return starts[parts()];
  }

  @Override
  public int parts() {
    return starts.length - 1;
  }

  @Override
  public int start(int part) {
    return starts[part];
  }
}
