package org.latdiff.variates.internal.sites;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.util.internal.Sums;

/**
 * Takes their means from the first channels of each site. Smeared, a mean would be far larger than
 * the fluctuations that matter, and each step of training would saturate the next layer. Training
 * takes the mean of its batch. The finished network takes a constant that is stored with its
 * weights, so a head depends on its own field alone.
 */
final class Centring implements Parameters.Layer {
  private final int offset;
  private final int sites;
  private final int stride;
  private final boolean training;
  private final Rows shift;

  /** The sum of the means of the batches since the weights were loaded, and their number. */
  private final double[] seen;

  private int batches;

  Centring(Parameters parameters, int channels, int sites, int rowsOfSite) {
    this.offset = parameters.tensor("near.means", channels, 1, 0).offset();
    this.sites = sites;
    this.stride = rowsOfSite * LANES;
    this.training = parameters.isTraining();
    this.shift = new Rows(channels * LANES);
    this.seen = new double[channels];
    parameters.add(this);
  }

  void forward(Rows values) {
    if (training) {
      Sums.addScaled(1, findMeans(values), seen);
      batches++;
    }
    subtract(values);
  }

  void backward(Rows gradient) {
    findMeans(gradient);
    subtract(gradient);
  }

  /** Over all sites and lanes. */
  private double[] findMeans(Rows values) {
    shift.fill(0);
    for (int site = 0; site < sites; site++) {
      KERNEL.add(values, site * stride, shift, 0, shift, 0, shift.length);
    }
    double[] means = new double[seen.length];
    for (int i = 0; i < shift.length; i++) {
      means[i / LANES] += (double) shift.get(i) / LANES / sites;
    }
    shiftBy(Sums.narrowed(means), 0);
    return means;
  }

  private void shiftBy(float[] means, int first) {
    IntStream.range(0, seen.length)
        .forEach(c -> shift.fill(c * LANES, (c + 1) * LANES, -means[first + c]));
  }

  private void subtract(Rows values) {
    for (int site = 0; site < sites; site++) {
      KERNEL.add(values, site * stride, shift, 0, values, site * stride, shift.length);
    }
  }

  /** Writes the means of the latest batches among the weights. */
  void settle(float[] weights) {
    IntStream.range(0, seen.length).forEach(c -> weights[offset + c] = (float) (seen[c] / batches));
  }

  @Override
  public void load(float[] values) {
    shiftBy(values, offset);
    Arrays.fill(seen, 0);
    batches = 0;
  }

  /** The means are measured, and not descended on. */
  @Override
  public void takeGradient(float[] gradient) {}

  @Override
  public void takeLaneGradients(Rows gradients) {}
}
