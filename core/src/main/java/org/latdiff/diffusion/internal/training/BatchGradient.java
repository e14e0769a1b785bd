package org.latdiff.diffusion.internal.training;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.network.internal.descent.GradientDescent;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.internal.Example;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/**
 * The loss and its gradient over the batch of one update. The batch is cut into blocks of lanes,
 * each with its own random stream, and they are summed in order: threads cannot change the result.
 */
public final class BatchGradient implements GradientDescent.Loss {
  private record Workspace(Parameters parameters, BlockLoss loss, int size) {}

  private final StoredEnsemble data;
  private final int usable;
  private final long seed;
  private final Workers team;
  private final IntFunction<Workspace> workspaces;
  private final int blockSize;
  private final int forceBlocks;
  private final float[][] gradients;
  private final double[] losses;

  /** On the first {@code usable} fields of an ensemble. */
  public BatchGradient(
      Ensemble data,
      int usable,
      NoiseProcess process,
      Architecture architecture,
      Settings settings,
      long seed,
      Workers team) {
    this.data = StoredEnsemble.of(data);
    this.usable = usable;
    this.seed = seed;
    this.team = team;
    this.workspaces = team.perMember(() -> workspace(process, architecture, settings));
    this.blockSize = workspaces.apply(0).size();
    int blocks = batch(architecture, settings) / blockSize;
    this.gradients = new float[blocks][workspaces.apply(0).parameters().size()];
    this.losses = new double[blocks];
    this.forceBlocks =
        Math.min(
            blocks,
            settings
                .find(TrainingSettings.FORCE_BATCH)
                .map(fields -> (fields - 1) / blockSize + 1)
                .orElse(blocks));
  }

  private Workspace workspace(NoiseProcess process, Architecture architecture, Settings settings) {
    Parameters parameters = new Parameters(true);
    ScoreNetwork network =
        architecture.build(
            process.chart().view(), data.theory().lattice(), process.scale(), parameters);
    BlockLoss loss = Recipe.of(architecture).loss(settings, process, network, data.hasForces());
    return new Workspace(parameters, loss, network.batch());
  }

  /** The number of fields in an update: whole blocks of lanes. */
  public static int batch(Architecture architecture, Settings settings) {
    int block = Kernel.LANES / architecture.passes();
    return (settings.get(TrainingSettings.BATCH) + block - 1) / block * block;
  }

  @Override
  public double evaluate(int update, float[] weights, float[] gradient) {
    team.forEach(
        losses.length,
        (member, block) -> {
          Workspace workspace = workspaces.apply(member);
          workspace.parameters().load(weights);
          losses[block] = block(workspace.loss(), update, block);
          workspace.parameters().takeGradient(gradients[block]);
        });
    Arrays.fill(gradient, 0);
    float share = 1f / losses.length;
    for (float[] part : gradients) {
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] += share * part[i];
      }
    }
    return Sums.mean(losses);
  }

  private double block(BlockLoss loss, int update, int block) {
    Rng random = Rng.of(seed, "batch", (long) update * losses.length + block);
    Example[] fields = new Example[blockSize];
    double[] times = new double[blockSize];
    for (int i = 0; i < blockSize; i++) {
      fields[i] = data.example(random.below(usable));
      // One time from each of equal slices of (0, 1), which steadies the gradient. Targets are
      // singular at the very ends.
      times[i] =
          (block * blockSize + i + random.uniform(1e-6, 1 - 1e-6)) / (blockSize * losses.length);
    }
    return loss.evaluate(fields, times, random)
        + (block < forceBlocks ? loss.forceTerm((double) losses.length / forceBlocks) : 0);
  }
}
