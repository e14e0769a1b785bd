package org.latdiff.diffusion.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.network.internal.descent.GradientDescent;
import org.latdiff.network.internal.descent.Terms;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.internal.Example;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/**
 * The loss and its gradient over the batch of one update. The batch is cut into blocks of lanes,
 * each from one ensemble and with its own random stream, and they are summed in order: threads
 * cannot change the result.
 */
public final class BatchGradient implements GradientDescent.Loss {
  /** An ensemble, of which the first {@code usable} fields are used. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Source(StoredEnsemble fields, int usable, NoiseProcess process, double[] basis) {}

  private record Workspace(Networks networks, Map<Integer, BlockLoss> latest) {}

  private final TrainingData data;
  private final List<Source> sources = new ArrayList<>();
  private final Recipe recipe;
  private final Settings settings;
  private final long seed;
  private final Workers team;
  private final IntFunction<Workspace> workspaces;
  private final int blockSize;
  private final int forceBlocks;
  private final float[][] gradients;
  private final double[] losses;

  /** It leaves some fields aside if the settings ask for polishing. */
  public BatchGradient(
      TrainingData data,
      NoiseFamily noises,
      Architecture architecture,
      Settings settings,
      long seed,
      Workers team) {
    boolean holdsOut = settings.find(TrainingSettings.POLISH).orElse(0.0) > 0;
    for (StoredEnsemble fields : data.ensembles()) {
      int usable = Math.max(1, fields.size() - (holdsOut ? data.heldOut(fields) : 0));
      sources.add(new Source(fields, usable, noises.at(fields.theory()), data.basis(fields)));
    }
    this.data = data;
    this.recipe = Recipe.of(architecture);
    this.settings = settings;
    this.seed = seed;
    this.team = team;
    this.workspaces =
        team.perMember(
            () ->
                new Workspace(
                    new Networks(architecture, () -> new Parameters(true)), new HashMap<>()));
    Networks.Copy first = workspaces.apply(0).networks().under(noises.home());
    this.blockSize = first.network().batch();
    int blocks = batch(architecture, settings) / blockSize;
    this.gradients = new float[blocks][first.parameters().size()];
    this.losses = new double[blocks];
    this.forceBlocks =
        Math.min(
            blocks,
            settings
                .find(TrainingSettings.FORCE_BATCH)
                .map(fields -> (fields - 1) / blockSize + 1)
                .orElse(blocks));
  }

  /** The number of fields in an update: whole blocks of lanes. */
  public static int batch(Architecture architecture, Settings settings) {
    int block = Kernel.LANES / architecture.passes();
    return (settings.get(TrainingSettings.BATCH) + block - 1) / block * block;
  }

  @Override
  public double evaluate(int update, float[] weights, float[] gradient) {
    int[] picks = new int[losses.length];
    Rng random = Rng.of(seed, "ensembles", update);
    Arrays.setAll(picks, block -> data.pick(random));
    team.forEach(
        losses.length,
        (member, block) -> {
          Workspace own = workspaces.apply(member);
          Source source = sources.get(picks[block]);
          Networks.Copy copy =
              own.networks().under(source.process(), Terms.blend(source.basis(), weights));
          // A loss for every ensemble would hold too many fields.
          own.latest().keySet().retainAll(Set.of(picks[block]));
          BlockLoss loss =
              own.latest()
                  .computeIfAbsent(
                      picks[block],
                      unused ->
                          recipe.loss(
                              settings,
                              source.process(),
                              copy.network(),
                              source.fields().hasForces()));
          losses[block] = block(loss, source, update, block);
          copy.parameters().takeGradient(gradients[block]);
        });
    Arrays.fill(gradient, 0);
    for (int block = 0; block < picks.length; block++) {
      Terms.spread(
          1f / picks.length, sources.get(picks[block]).basis(), gradients[block], gradient);
    }
    return Sums.mean(losses);
  }

  private double block(BlockLoss loss, Source source, int update, int block) {
    Rng random = Rng.of(seed, "batch", (long) update * losses.length + block);
    Example[] fields = new Example[blockSize];
    double[] times = new double[blockSize];
    for (int i = 0; i < blockSize; i++) {
      fields[i] = source.fields().example(random.below(source.usable()));
      // One time from each of equal slices of (0, 1), which steadies the gradient. Targets are
      // singular at the very ends.
      times[i] =
          (block * blockSize + i + random.uniform(1e-6, 1 - 1e-6)) / (blockSize * losses.length);
    }
    return loss.evaluate(fields, times, random)
        + (block < forceBlocks ? loss.forceTerm((double) losses.length / forceBlocks) : 0);
  }
}
