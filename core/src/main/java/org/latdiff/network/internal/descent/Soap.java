package org.latdiff.network.internal.descent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.RealMatrix;
import org.latdiff.network.internal.layers.Parameters;

/**
 * SOAP (arXiv:2409.11321), which is Adam in other axes. For each matrix of weights with the
 * gradient G, they are the eigenvectors of the running sums of G Gᵀ and of Gᵀ G, along which its
 * entries are nearly independent.
 */
public final class Soap {
  /**
   * Finding more eigenvectors than this would cost more than they save, so a longer side keeps its
   * axes.
   */
  private static final int LONGEST = 400;

  private static final int BETWEEN_TURNS = 128;

  private final List<Frame> frames = new ArrayList<>();

  private final double[] paces;

  /** Goes on from a saved state, and works in that array. With an empty one, it is Adam itself. */
  public Soap(Parameters layout, float[] state) {
    this(layout, state, new double[] {1});
  }

  /** The same for {@link Terms}, each of which moves at its own share of the rate. */
  public Soap(Parameters layout, float[] state, double[] paces) {
    this.paces = paces;
    int at = 0;
    for (Parameters.Tensor tensor :
        state.length == 0 ? List.<Parameters.Tensor>of() : layout.tensors()) {
      int between = at + Side.length(tensor.rows());
      frames.add(
          new Frame(
              tensor,
              Side.in(state, at, tensor.rows()),
              Side.in(state, between, tensor.columns())));
      at = between + Side.length(tensor.columns());
    }
  }

  /** The state before the first update. */
  public static float[] firstState(Parameters layout) {
    IntStream sides =
        layout.tensors().stream().flatMapToInt(each -> IntStream.of(each.rows(), each.columns()));
    float[] state = new float[sides.map(Side::length).sum()];
    for (Frame frame : new Soap(layout, state).frames) {
      for (Side side : List.of(frame.left, frame.right)) {
        side.axes.set(Matrix.of(side.size(), side.size(), (i, j) -> i.equals(j) ? 1 : 0));
      }
    }
    return state;
  }

  /** One step against the gradient, which it overwrites. Adam's means are along these axes. */
  public void step(Adam adam, float[] gradient, double rate) {

    int updates = adam.updates() + 1;
    boolean turns = updates % BETWEEN_TURNS == 0 || Integer.bitCount(updates) == 1;
    for (Frame frame : frames) {
      Matrix own = frame.in(gradient);
      frame.left.observe(own, turns);
      frame.right.observe(own.transposed(), turns);
      if (turns) {
        frame.turn(adam);
      }
      own.set(product(frame.left.axes, own, frame.right.axes.transposed()));
    }
    adam.descent(gradient, rate);
    for (Frame frame : frames) {
      Matrix own = frame.in(gradient);
      own.set(product(frame.left.axes.transposed(), own, frame.right.axes));
    }
    int size = gradient.length / paces.length;
    for (int term = 0; term < paces.length; term++) {
      float pace = (float) paces[term];
      for (int i = term * size; i < (term + 1) * size; i++) {
        adam.values()[i] += pace * gradient[i];
      }
    }
  }

  /** An empty factor stands for the identity. */
  private static Matrix product(Matrix left, Matrix middle, Matrix right) {
    Matrix half = left.rows() == 0 ? middle : left.times(middle);
    return right.rows() == 0 ? half : half.times(right);
  }

  private record Frame(Parameters.Tensor tensor, Side left, Side right) {
    Matrix in(float[] flat) {
      return new Matrix(flat, tensor.offset(), tensor.rows(), tensor.columns());
    }

    /**
     * Takes new axes. The mean of the gradient turns with them, and its square as a variance does.
     */
    void turn(Adam adam) {
      Matrix a = left.turn();
      Matrix b = right.turn().transposed();
      in(adam.means()).set(product(a, in(adam.means()), b));
      in(adam.squares()).set(product(squares(a), in(adam.squares()), squares(b)));
    }

    private static Matrix squares(Matrix m) {
      return Matrix.of(m.rows(), m.columns(), (i, j) -> m.get(i, j) * m.get(i, j));
    }
  }

  /**
   * The running sum for the rows or the columns, and the axes that it last gave, one in each row.
   */
  private record Side(Matrix sum, Matrix axes) {
    static int length(int size) {
      return size > LONGEST ? 0 : 2 * size * size;
    }

    static Side in(float[] state, int at, int size) {
      int kept = size > LONGEST ? 0 : size;
      return new Side(
          new Matrix(state, at, kept, kept), new Matrix(state, at + kept * kept, kept, kept));
    }

    int size() {
      return sum.rows();
    }

    void observe(Matrix gradient, boolean forgets) {
      if (size() > 0) {
        sum.blend(forgets ? 0.5f : 1, gradient.times(gradient.transposed()));
      }
    }

    /** Returns the new axes in terms of the old. */
    Matrix turn() {
      Matrix old = axes.transposed();
      double trace = IntStream.range(0, size()).mapToDouble(i -> sum.get(i, i)).sum();
      // No gradient reaches a layer while those after it are zero; and training reports a NaN
      // itself.
      if (trace > 0 && Double.isFinite(trace)) {
        double[][] scaled = new double[size()][size()];
        for (int i = 0; i < size(); i++) {
          int row = i;
          Arrays.setAll(
              scaled[i],
              j -> sum.get(Math.min(row, j), Math.max(row, j)) / trace + (row == j ? 1e-6 : 0));
        }
        RealMatrix vectors =
            new EigenDecompositionSymmetric(new Array2DRowRealMatrix(scaled, false)).getVT();
        axes.set(Matrix.of(size(), size(), vectors::getEntry));
      }
      return axes.times(old);
    }
  }
}
