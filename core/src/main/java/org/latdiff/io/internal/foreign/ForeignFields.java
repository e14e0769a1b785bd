package org.latdiff.io.internal.foreign;

import java.util.Arrays;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;

/**
 * The configurations of foreign arrays, end to end, converted one at a time as they are asked for.
 */
final class ForeignFields {
  private static final double MODULUS_TOLERANCE = 2e-3;

  private final List<ForeignFiles.Opened> arrays;
  private final Layout layout;
  private final Theory theory;
  private final double factor;
  private final boolean swapDirections;
  private final int[] firsts;

  /** With a factor for real values, which turns the user's units or convention into ours. */
  ForeignFields(
      List<ForeignFiles.Opened> arrays,
      Layout layout,
      Theory theory,
      double factor,
      boolean swapDirections) {
    this.arrays = arrays;
    this.layout = layout;
    this.theory = theory;
    this.factor = factor;
    this.swapDirections = swapDirections;
    this.firsts = new int[arrays.size() + 1];
    List<Long> shape = arrays.get(0).entry().shape();
    int from = layout.batched() ? 1 : 0;
    for (int i = 0; i < arrays.size(); i++) {
      Entry entry = arrays.get(i).entry();
      if (entry.shape().size() != shape.size()
          || !entry.shape().subList(from, shape.size()).equals(shape.subList(from, shape.size()))) {
        throw new BadInputException(
            Text.format(
                "%s has the shape %s, and %s has %s; give only files of one lattice",
                entry.label(),
                NpyHeader.tuple(entry.shape()),
                arrays.get(0).entry().label(),
                NpyHeader.tuple(shape)));
      }
      if (entry.numbers().complex() && (!Spaces.of(theory).isCompact() || factor != 1)) {
        throw new BadInputException(
            entry.label()
                + " is complex, "
                + (Spaces.of(theory).isCompact()
                    ? "so it has no units; leave out `units`"
                    : "and the fields of " + theory.name() + " are real; save its real part"));
      }
      long end = firsts[i] + (layout.batched() ? entry.shape().get(0) : 1);
      if (end > Integer.MAX_VALUE) {
        throw new BadInputException(
            entry.label()
                + " brings the configurations past the limit of "
                + Integer.MAX_VALUE
                + "; import fewer");
      }
      firsts[i + 1] = (int) end;
    }
  }

  int size() {
    return firsts[arrays.size()];
  }

  /** One field as an ensemble stores it, or a refusal that names the element at fault. */
  float[] field(int index) {
    int found = Arrays.binarySearch(firsts, index);
    int which = found >= 0 ? found : -found - 2;
    ForeignFiles.Opened array = arrays.get(which);
    int axes = array.entry().shape().size();
    long[] position = new long[axes];
    if (layout.batched()) {
      position[0] = (long) index - firsts[which];
    }
    double[] field = new double[theory.fieldSize()];
    int components = field.length / layout.lattice().volume();
    int[] latticeAxes = layout.latticeAxes().stream().mapToInt(Integer::intValue).toArray();
    int at = 0;
    for (int component = 0; component < components; component++) {
      if (layout.componentAxis() >= 0) {
        position[layout.componentAxis()] = swapDirections ? components - 1 - component : component;
      }
      do {
        field[at++] = value(array, position);
      } while (advance(position, latticeAxes));
    }
    return Spaces.of(theory).stored(field);
  }

  private boolean advance(long[] position, int[] latticeAxes) {
    for (int i = latticeAxes.length - 1; i >= 0; i--) {
      if (++position[latticeAxes[i]] < layout.lattice().extent(i)) {
        return true;
      }
      position[latticeAxes[i]] = 0;
    }
    return false;
  }

  private double value(ForeignFiles.Opened array, long[] position) {
    RawArray data = array.data();
    long offset = data.offset(position);
    if (data.isHole(position)) {
      throw refusal(array, position, "was never written; save the written fields alone");
    }
    double real = data.at(offset);
    double imaginary = data.type().complex() ? data.at(offset + data.type().bytes()) : 0;
    if (!(Math.abs(real) + Math.abs(imaginary) < 1e30)) {
      throw refusal(
          array,
          position,
          "is "
              + (real + imaginary)
              + ", and not a finite value of a field; remove that configuration, and find out what"
              + " went wrong");
    }
    if (!data.type().complex()) {
      return factor * real;
    }
    double modulus = Math.sqrt(real * real + imaginary * imaginary);
    if (Math.abs(modulus - 1) > MODULUS_TOLERANCE) {
      throw refusal(
          array,
          position,
          Text.format(
              "has the modulus %.4g, so it is no unit complex number; save U = exp(i theta), or the"
                  + " angles",
              modulus));
    }
    return StrictMath.atan2(imaginary, real);
  }

  private static BadInputException refusal(
      ForeignFiles.Opened array, long[] position, String problem) {
    return new BadInputException(
        array.entry().label() + ": element " + Arrays.toString(position) + " " + problem);
  }
}
