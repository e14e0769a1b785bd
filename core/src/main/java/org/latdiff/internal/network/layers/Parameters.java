package org.latdiff.internal.network.layers;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.internal.util.Rng;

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

  private final boolean training;
  private final List<Tensor> tensors = new ArrayList<>();
  private final List<Dense> layers = new ArrayList<>();
  private final WeightGradient weightGradient = new WeightGradient();
  private int size;

  /**
   * No matrices yet.
   *
   * @param training whether the network will run backward passes; if not, it runs tangent passes
   */
  public Parameters(boolean training) {
    this.training = training;
  }

  public boolean isTraining() {
    return training;
  }

  /** Adds a matrix that at first multiplies the size of its input by about {@code gain}. */
  public Dense dense(String name, int inputs, int outputs, double gain) {
    Tensor tensor = new Tensor(name, outputs, inputs, size, gain / Math.sqrt(inputs));
    Dense layer = new Dense(tensor, training, weightGradient);
    tensors.add(tensor);
    layers.add(layer);
    size += tensor.size();
    return layer;
  }

  /** The matrices, in order. */
  public List<Tensor> tensors() {
    return List.copyOf(tensors);
  }

  /** The length of the flat array. */
  public int size() {
    return size;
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
}
