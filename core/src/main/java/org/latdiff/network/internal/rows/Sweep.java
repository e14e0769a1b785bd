package org.latdiff.network.internal.rows;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.latdiff.kernel.internal.Rows;

/** Runs a program at each site, link or plaquette, between arrays that cover the lattice. */
public final class Sweep {
  /** An array over the lattice, and its gradient; that is empty unless it is wanted. */
  public record Store(Rows values, Rows gradient) {
    public Store(int rows, boolean differentiated) {
      this(new Rows(rows * LANES), new Rows(differentiated ? rows * LANES : 0));
    }

    public boolean isDifferentiated() {
      return gradient.length > 0;
    }
  }

  /** Ties some rows of the program to those of a store that begin, for each item, at its place. */
  private record Port(int row, int length, Store store, IntUnaryOperator place, boolean adds) {
    int at(int item) {
      return place.applyAsInt(item) * LANES;
    }
  }

  public final RowProgram program = new RowProgram();
  private final List<Port> inputs = new ArrayList<>();
  private final List<Port> outputs = new ArrayList<>();
  private final int items;
  private final boolean training;
  private Rows rows = new Rows(0);

  public Sweep(int items, boolean training) {
    this.items = items;
    this.training = training;
  }

  /** The first of some new rows of the program, which are read from a store. */
  public int read(Store store, int count, IntUnaryOperator place) {
    int row = program.differentiate(program.rows(count), count, store.isDifferentiated());
    inputs.add(new Port(row, count * LANES, store, place, false));
    return row;
  }

  /** Makes some rows of the program go to a store. */
  public void write(int row, Store store, int count, IntUnaryOperator place) {
    outputs.add(new Port(row, count * LANES, store, place, false));
  }

  /** Makes some rows of the program add to a store, in which several items may share a place. */
  public void add(int row, Store store, int count, IntUnaryOperator place) {
    outputs.add(new Port(row, count * LANES, store, place, true));
  }

  public long operations() {
    return items * program.operations();
  }

  private void run(int item) {
    if (rows.length == 0) {
      rows = program.finish(training);
    }
    for (Port port : inputs) {
      KERNEL.copy(port.store().values(), port.at(item), rows, port.row() * LANES, port.length());
    }
    program.forward(rows);
  }

  public void forward(double z) {
    program.matrices().forEach(matrix -> matrix.moveTo(z));
    for (int item = 0; item < items; item++) {
      run(item);
      for (Port port : outputs) {
        Rows values = port.store().values();
        int at = port.at(item);
        if (port.adds()) {
          KERNEL.add(rows, port.row() * LANES, values, at, values, at, port.length());
        } else {
          KERNEL.copy(rows, port.row() * LANES, values, at, port.length());
        }
      }
    }
  }

  /**
   * Adds to the gradients of its inputs and matrices. Running each item again costs less than
   * keeping all its rows.
   */
  public void backward() {
    if (!outputs.get(0).store().isDifferentiated()) {
      return;
    }
    int first = program.gradientOf(0) * LANES;
    for (int item = 0; item < items; item++) {
      run(item);
      rows.fill(first, 2 * first, 0);
      for (Port port : outputs) {
        Rows gradient = port.store().gradient();
        KERNEL.copy(gradient, port.at(item), rows, first + port.row() * LANES, port.length());
      }
      program.backward(rows);
      for (Port port : inputs) {
        if (port.store().isDifferentiated()) {
          Rows gradient = port.store().gradient();
          int at = port.at(item);
          KERNEL.add(rows, first + port.row() * LANES, gradient, at, gradient, at, port.length());
        }
      }
    }
    program.matrices().forEach(TimedMatrix::settleGradient);
  }
}
