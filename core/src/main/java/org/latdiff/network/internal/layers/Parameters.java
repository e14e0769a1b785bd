package org.latdiff.network.internal.layers;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.util.internal.Rng;

/**
 * The trainable matrices of one copy of a network. They lie end to end in one flat array, in the
 * order in which the network asked for them, so an optimiser needs to know nothing else.
 */
public final class Parameters {
  /**
   * One matrix in the flat array, in C order.
   *
   * @param initialSpread the standard deviation of its entries before training
   */
  public record Tensor(String name, int rows, int columns, int offset, double initialSpread) {
    /** The number of entries. */
    public int size() {
      return rows * columns;
    }
  }

  /** What holds some of the matrices, and gathers their gradient. */
  public interface Layer {
    /** Takes its values from the flat array. */
    void load(float[] values);

    /** Writes its part of the gradient, summed over the lanes, and starts again from zero. */
    void takeGradient(float[] gradient);

    /** The same with a row for each parameter, in which each lane has its own. */
    void takeLaneGradients(Rows gradients);
  }

  final WeightGradient weightGradient = new WeightGradient();

  private final boolean training;
  private final boolean byLane;
  private final List<Tensor> tensors = new ArrayList<>();
  private final List<Layer> layers = new ArrayList<>();
  private int size;

  /**
   * No matrices yet.
   *
   * @param training whether the network will run backward passes; if not, it runs tangent passes
   */
  public Parameters(boolean training) {
    this(training, false);
  }

  private Parameters(boolean training, boolean byLane) {
    this.training = training;
    this.byLane = byLane;
  }

  /** No matrices yet, for a network that keeps the gradient of each lane apart. */
  public static Parameters byLane() {
    return new Parameters(true, true);
  }

  public boolean isTraining() {
    return training;
  }

  public boolean isByLane() {
    return byLane;
  }

  /** Makes room for a matrix that at first multiplies the size of its input by about the gain. */
  public Tensor tensor(String name, int inputs, int outputs, double gain) {
    Tensor tensor = new Tensor(name, outputs, inputs, size, gain / Math.sqrt(inputs));
    tensors.add(tensor);
    size += tensor.size();
    return tensor;
  }

  /** Adds a layer that holds some of the matrices. */
  public void add(Layer layer) {
    layers.add(layer);
  }

  /** The matrices, in order. */
  public List<Tensor> tensors() {
    return List.copyOf(tensors);
  }

  /** The length of the flat array. */
  public int size() {
    return size;
  }

  /** These matrices once for each of some terms, as those of a model for a range. */
  public Parameters repeated(int terms) {
    Parameters all = new Parameters(false);
    for (int term = 0; term < terms; term++) {
      for (Tensor own : tensors) {
        all.tensor(
            (terms == 1 ? "" : "term" + term + ".") + own.name(), own.columns(), own.rows(), 0);
      }
    }
    return all;
  }

  /** Values from which to start training. */
  public float[] initialValues(Rng random) {
    float[] values = new float[size];
    for (Tensor tensor : tensors) {
      for (int i = 0; i < tensor.size(); i++) {
        values[tensor.offset() + i] = (float) (tensor.initialSpread() * random.gaussian());
      }
    }
    return values;
  }

  /** Makes the network use these values. */
  public void load(float[] values) {
    layers.forEach(layer -> layer.load(values));
  }

  /** Writes out the gradient that backward passes have gathered, and starts again from zero. */
  public void takeGradient(float[] gradient) {
    layers.forEach(layer -> layer.takeGradient(gradient));
  }

  /** The same for each sample, whose lanes lie as far apart as there are samples. */
  public float[][] takeSampleGradients(int samples) {
    Rows lanes = new Rows(size * Kernel.LANES);
    layers.forEach(layer -> layer.takeLaneGradients(lanes));
    float[][] gradients = new float[samples][size];
    for (int i = 0; i < size; i++) {
      for (int lane = 0; lane < Kernel.LANES; lane++) {
        gradients[lane % samples][i] += lanes.get(i * Kernel.LANES + lane);
      }
    }
    return gradients;
  }

  /**
   * The values of a network with the same matrices, but perhaps fewer inputs to some. Further
   * inputs get no weight.
   */
  public float[] widened(Parameters narrower, float[] values) {
    float[] wide = new float[size];
    for (int k = 0; k < tensors.size(); k++) {
      Tensor from = narrower.tensors.get(k);
      Tensor to = tensors.get(k);
      for (int row = 0; row < to.rows(); row++) {
        System.arraycopy(
            values,
            from.offset() + row * from.columns(),
            wide,
            to.offset() + row * to.columns(),
            from.columns());
      }
    }
    return wide;
  }
}
