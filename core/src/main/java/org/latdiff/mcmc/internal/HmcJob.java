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
import org.latdiff.space.internal.FieldSpace;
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
    int chains =
        settings
            .find(HmcSettings.CHAINS)
            .orElse(Math.max(size < 64 ? 1 : 2, Math.min(MOST_CHAINS, size / USUAL_LENGTH)));
    Pilot.Findings pilot = new Tuner(theory, settings, size, chains, seed).run(threads, progress);
    if (pilot.plan().isInLanes()) {
      Require.heap(
          "local updates on " + theory.lattice(),
          200.0 * theory.fieldSize() * Math.min(threads, chains));
    }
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
  public int together() {
    return plan.scheme().width();
  }

  @Override
  public Worker worker() {
    return new Worker() {
      @Override
      public void compute(int part, int first, float @Nullable [] previous, Sink sink) {
        compute(List.of(new Rest(part, first, previous)), sink);
      }

      @Override
      public void compute(List<Rest> rests, Sink sink) {
        runChains(rests, sink);
      }
    };
  }

  /** The chains may stand at different places. One that has ended runs on unseen. */
  private void runChains(List<Rest> rests, Sink sink) {
    long seed = provenance().seed();
    int[] numbers = rests.stream().mapToInt(Rest::part).toArray();
    Chains chains = plan.scheme().start(theory(), numbers, n -> Rng.of(seed, "chain", n));
    if (rests.stream().anyMatch(rest -> rest.previous() == null)) {
      int warmUp = Math.min(Chain.WARM_UP, plan.thermalisation() / 2);
      chains.warmUp(plan.pace(), warmUp);
      chains.advance(plan.pace(), plan.thermalisation() - warmUp);
    }
    FieldSpace space = Spaces.of(theory());
    float[][] last = new float[numbers.length][];
    int longest = 0;
    for (int c = 0; c < last.length; c++) {
      float[] previous = rests.get(c).previous();
      last[c] = previous != null ? previous : space.stored(chains.field(c));
      longest = Math.max(longest, start(numbers[c] + 1) - rests.get(c).first());
    }
    for (int n = 0; n < longest; n++) {
      for (int c = 0; c < last.length; c++) {
        chains.restart(c, last[c], Rng.of(seed, "field", (long) rests.get(c).first() + n));
      }
      chains.advance(plan.pace(), plan.thinning());
      for (int c = 0; c < last.length; c++) {
        int first = rests.get(c).first();
        if (n < start(numbers[c] + 1) - first) {
          last[c] = space.stored(chains.field(c));
          sink.put(first + n, last[c], Double.NaN);
        }
      }
    }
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
