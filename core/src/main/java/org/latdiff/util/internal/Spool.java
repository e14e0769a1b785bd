package org.latdiff.util.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Blocks of numbers to be read again: on the heap while they are few, and else in a temporary file.
 * It only saves work, so if the file fails it gives up without complaint.
 */
public final class Spool implements AutoCloseable {
  private final boolean fitsOnHeap;
  private final List<double[]> blocks = new ArrayList<>();
  private @Nullable FileChannel file;
  private boolean failed;

  /** For this many numbers in all. */
  public Spool(double count) {
    this.fitsOnHeap = Double.BYTES * count < Runtime.getRuntime().maxMemory() / 8.0;
  }

  /**
   * The block of this number, which is made only the first time. All have the same length, and are
   * first asked for in order.
   */
  public double[] block(int number, int length, Supplier<double[]> maker) {
    if (fitsOnHeap) {
      if (number == blocks.size()) {
        blocks.add(maker.get());
      }
      return blocks.get(number);
    }
    try {
      return failed
          ? maker.get()
          : throughFile((long) number * length * Double.BYTES, length, maker);
    } catch (IOException e) {
      close();
      return maker.get();
    }
  }

  private double[] throughFile(long start, int length, Supplier<double[]> maker)
      throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("latdiff", ".table"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    boolean kept = start < file.size();
    double[] block = kept ? new double[length] : maker.get();
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * length);
    bytes.asDoubleBuffer().put(block);
    if ((kept ? file.read(bytes, start) : file.write(bytes, start)) < bytes.capacity()) {
      throw new EOFException();
    }
    bytes.clear().asDoubleBuffer().get(block);
    return block;
  }

  @Override
  public void close() {
    failed = true;
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      // The file has no name, and goes with the process.
    }
  }
}
