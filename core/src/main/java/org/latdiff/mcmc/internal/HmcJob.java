package org.latdiff.mcmc.internal;

import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;

/**
 * A tuned HMC run, which its provenance describes in full. Each part is one chain. A chain goes on
 * from each field as it is stored, with a new random stream, so any stored field is a checkpoint.
 */
public final class HmcJob extends EnsembleJob {
  /** The settings of the chains, whatever their length. */
  public static final List<Setting<?>> OF_CHAINS =
      HmcSettings.ALL.stream().filter(setting -> !setting.equals(HmcSettings.N)).toList();

  /** The Γ method centres each chain on its own mean, so short chains would bias errors low. */
  private static final int USUAL_LENGTH = 512;

  private static final int MOST_CHAINS = 256;

  private final HmcPlan plan;
  private final int[] starts;

  /** The job that an earlier {@link #plan} settled. */
  public HmcJob(Theory theory, Provenance provenance) {
    super("generating", theory, provenance.replicas().stream().mapToInt(n -> n).sum(), provenance);
    this.plan = (HmcPlan) provenance.plan();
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

  /** Refuses a theory that is unsound, or whose chains would not fit. */
  public static void checkRuns(Theory theory, int threads) {
    Require.heap("HMC on " + theory.lattice(), 80.0 * theory.fieldSize() * (threads + 4));
    Theories.requireSound(theory);
  }

  /** Runs the pilot, and returns the job that it settles. */
  public static HmcJob plan(
      Theory theory, Settings settings, int size, long seed, int threads, Progress progress) {
    check(settings, size);
    checkRuns(theory, threads);
    Pilot.Findings pilot = Pilot.run(theory, settings, seed, threads, progress);
    int chains =
        settings
            .find(HmcSettings.CHAINS)
            .orElse(Math.max(size < 64 ? 1 : 2, Math.min(MOST_CHAINS, size / USUAL_LENGTH)));
    List<Integer> lengths =
        LongStream.range(0, chains)
            .mapToObj(c -> (int) ((c + 1) * size / chains - c * size / chains))
            .toList();
    return new HmcJob(
        theory,
        new Provenance(
            pilot.plan(), seed, lengths, pilot.warnings(settings.get(HmcSettings.PLAIN))));
  }

  @Override
  public Worker worker() {
    return this::runChain;
  }

  private void runChain(int number, int first, float @Nullable [] previous, Sink sink) {
    long seed = provenance().seed();
    Algorithm algorithm = Algorithm.of(theory(), plan.update(), plan.moves());
    Chain chain = new Chain(theory(), algorithm, number, Rng.of(seed, "chain", number));
    float[] last = previous != null ? previous : thermalised(chain);

    for (int index = first; index < start(number + 1); index++) {
      chain.restart(last, Rng.of(seed, "field", index));
      last = advance(chain, plan.thinning());
      sink.put(index, last, Double.NaN);
    }
  }

  private float[] thermalised(Chain chain) {
    int warmUp = Math.min(Pilot.WARM_UP, plan.thermalisation() / 2);
    chain.warmUp(plan.pace(), warmUp);
    return advance(chain, plan.thermalisation() - warmUp);
  }

  private float[] advance(Chain chain, int trajectories) {
    chain.advance(plan.pace(), trajectories);
    return Spaces.of(theory()).stored(chain.field());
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
