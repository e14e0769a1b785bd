package org.latdiff.io.internal.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import org.latdiff.ensemble.internal.Tally;
import org.latdiff.io.internal.files.Disk;

/**
 * The last field of each chain that is under way, from which it can go on although its ensemble
 * keeps no fields. Each lies in a file named by its index, so a note never finds the wrong one.
 */
record LastFields(Path ensemble, int fieldSize) {
  /** Their directory within that of an unfinished ensemble. */
  static Path in(Path ensemble) {
    return ensemble.resolve("_last");
  }

  private Path file(int index) {
    return in(ensemble).resolve(Integer.toString(index));
  }

  boolean holds(int index) {
    return file(index).toFile().length() == (long) Float.BYTES * fieldSize;
  }

  float[] read(int index) {
    return Disk.readFloats(file(index), 0, fieldSize);
  }

  void write(int index, float[] field) {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * fieldSize).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(field);
    Disk.writeAtomically(file(index), bytes.array());
  }

  /** Deletes those that a saved tally no longer needs. */
  void keepOnly(Tally tally) {
    List<Path> needed = tally.next().values().stream().map(next -> file(next - 1)).toList();
    Disk.names(in(ensemble)).stream()
        .map(in(ensemble)::resolve)
        .filter(file -> !needed.contains(file))
        .forEach(Disk::delete);
  }
}
