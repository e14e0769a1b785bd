package org.latdiff.exchange.internal.fields;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.shape.Layout;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * The configurations of foreign arrays, chain after chain, converted one at a time as they are
 * asked for. Each array carries on the chains of the one before.
 */
final class ForeignFields {
  private static final double MODULUS_TOLERANCE = 2e-3;

  /** Sees the elements of a field in stored order, until it answers no. */
  @FunctionalInterface
  interface Visitor {
    boolean visit(int array, long[] position, int element);
  }

  private final List<ForeignFiles.Opened> arrays;
  private final Layout layout;
  private final Theory theory;
  private final double factor;

  /** Where the arrays have each index of a stored field's first axis; empty if in order. */
  private final int[] directions;

  private final int chains;
  private final int[] firsts;

  /**
   * For each axis of a stored field: its extent, its axis in the arrays, and its stride along that.
   */
  private final int[] extents;

  private final int[] axes;
  private final long[] strides;

  /** With a factor for real values, which turns the user's units or convention into ours. */
  ForeignFields(
      List<ForeignFiles.Opened> arrays,
      Layout layout,
      Theory theory,
      double factor,
      int[] directions) {
    this.arrays = arrays;
    this.layout = layout;
    this.theory = theory;
    this.factor = factor;
    this.directions = directions.clone();
    this.firsts = new int[arrays.size() + 1];
    Entry first = arrays.get(0).entry();
    long count = extent(first, layout.chainAxis());
    for (int i = 0; i < arrays.size(); i++) {
      Entry entry = arrays.get(i).entry();
      check(entry, first);
      long end = firsts[i] + extent(entry, layout.configurationAxis());
      if (end > Integer.MAX_VALUE / count) {
        throw new BadInputException(
            entry.label()
                + " brings the configurations past the limit of "
                + Integer.MAX_VALUE
                + "; import fewer");
      }
      firsts[i + 1] = (int) end;
    }
    this.chains = (int) count;
    this.extents = Spaces.of(theory).shape();
    this.axes = new int[extents.length];
    this.strides = new long[extents.length];
    for (int axis = 0; axis < layout.spans().size(); axis++) {
      long stride = extent(first, axis);
      for (int own : layout.spans().get(axis)) {
        stride /= extents[own];
        axes[own] = axis;
        strides[own] = stride;
      }
    }
  }

  private static long extent(Entry entry, int axis) {
    return axis < 0 ? 1 : entry.shape().get(axis);
  }

  private void check(Entry entry, Entry first) {
    if (entry.shape().size() != first.shape().size()
        || IntStream.range(0, first.shape().size())
            .anyMatch(
                axis ->
                    axis != layout.configurationAxis()
                        && extent(entry, axis) != extent(first, axis))) {
      throw new BadInputException(
          Text.format(
              "%s has the shape %s, and %s has %s; give only files of one lattice",
              entry.label(),
              NpyHeader.tuple(entry.shape()),
              first.label(),
              NpyHeader.tuple(first.shape())));
    }
    if (Spaces.of(theory).isComplex() && !entry.numbers().complex()) {
      throw new BadInputException(
          entry.label()
              + " is real, and the links of "
              + theory.name()
              + " are complex; save them as complex64 or complex128");
    }
    if (entry.numbers().complex() && Spaces.of(theory) instanceof VectorSites) {
      throw new BadInputException(
          entry.label()
              + " is complex, and vectors are real; save their components along the last axis");
    }
    if (entry.numbers().complex() && (!Spaces.of(theory).isCompact() || factor != 1)) {
      throw new BadInputException(
          entry.label()
              + " is complex, "
              + (Spaces.of(theory).isCompact()
                  ? "so it has no units; leave out `units`"
                  : "and the fields of " + theory.name() + " are real; save its real part"));
    }
  }

  Layout layout() {
    return layout;
  }

  Theory theory() {
    return theory;
  }

  double factor() {
    return factor;
  }

  /** Along the axis of chains; 1 if there is none. */
  int chains() {
    return chains;
  }

  /** The configurations in each of those. */
  int length() {
    return firsts[arrays.size()];
  }

  /** The configurations that each stream adds to one of those, given how many arrays it has. */
  List<Integer> lengths(List<Integer> streams) {
    List<Integer> lengths = new ArrayList<>();
    int first = 0;
    for (int count : streams) {
      lengths.add(firsts[first + count] - firsts[first]);
      first += count;
    }
    return lengths;
  }

  int size() {
    return chains * length();
  }

  /** Which configuration of its chain an element belongs to. */
  int step(int array, long[] position) {
    return firsts[array]
        + (layout.configurationAxis() < 0 ? 0 : (int) position[layout.configurationAxis()]);
  }

  private int arrayOf(int index) {
    int found = Arrays.binarySearch(firsts, index % length());
    return found >= 0 ? found : -found - 2;
  }

  /** The array in which a field lies. */
  ForeignFiles.Opened source(int index) {
    return arrays.get(arrayOf(index));
  }

  /** Returns whether the visitor saw the whole field. */
  boolean visit(int index, Visitor visitor) {
    int array = arrayOf(index);
    long[] position = new long[layout.spans().size()];
    if (layout.configurationAxis() >= 0) {
      position[layout.configurationAxis()] = (long) index % length() - firsts[array];
    }
    if (layout.chainAxis() >= 0) {
      position[layout.chainAxis()] = index / length();
    }
    if (directions.length > 0) {
      position[axes[0]] = along(0, 0);
    }
    int[] counters = new int[extents.length];
    int element = 0;
    do {
      if (!visitor.visit(array, position, element++)) {
        return false;
      }
    } while (advance(counters, position));
    return true;
  }

  private boolean advance(int[] counters, long[] position) {
    for (int own = extents.length - 1; own >= 0; own--) {
      int from = counters[own];
      counters[own] = from + 1 < extents[own] ? from + 1 : 0;
      position[axes[own]] += along(own, counters[own]) - along(own, from);
      if (counters[own] > 0) {
        return true;
      }
    }
    return false;
  }

  /** What an index of a stored field's axis adds to the position in an array. */
  private long along(int own, int index) {
    return strides[own] * (own == 0 && directions.length > 0 ? directions[index] : index);
  }

  /** One field as an ensemble stores it, or a refusal that names the element at fault. */
  float[] field(int index) {
    if (Spaces.of(theory) instanceof UnitaryLinks links) {
      return matrices(index, links);
    }
    double[] field = new double[theory.fieldSize()];
    ForeignFiles.Opened source = source(index);
    visit(
        index,
        (array, position, element) -> {
          field[element] = value(source, position);
          return true;
        });
    return Spaces.of(theory) instanceof VectorSites.Unit spins
        ? unitVectors(index, spins, field)
        : Spaces.of(theory).stored(field);
  }

  /** They are stored as they are, unless they are further off than single precision explains. */
  private float[] unitVectors(int index, VectorSites.Unit space, double[] field) {
    double defect = 0;
    for (int at = 0; at < field.length; at += space.components()) {
      double length = Math.sqrt(space.dot(field, at, field, at));
      defect = Math.max(defect, Math.abs(length - 1));
      if (defect > MODULUS_TOLERANCE) {
        int site = at / space.components();
        throw new BadInputException(
            Text.format(
                "%s, configuration %d: the vector at %s has the length %.4g, and not 1; save unit"
                    + " vectors, with their %d components along the last axis",
                source(index).entry().label(),
                index % length(),
                IntStream.range(0, space.lattice().dimension())
                    .mapToObj(axis -> space.lattice().coordinate(site, axis))
                    .toList(),
                length,
                space.components()));
      }
    }
    return defect < 2e-7 ? Sums.narrowed(field) : space.stored(field);
  }

  private float[] matrices(int index, UnitaryLinks space) {
    RawArray data = source(index).data();
    float[] field = new float[space.size()];
    double[] matrix = new double[space.group().size()];
    int volume = space.lattice().volume();
    visit(
        index,
        (array, position, element) -> {
          int at = 2 * element % matrix.length;
          matrix[at] = data.at(data.offset(position));
          matrix[at + 1] = data.at(data.offset(position) + data.type().bytes());
          if (at + 2 == matrix.length) {
            int link = 2 * element / matrix.length;
            double defect =
                space.store(matrix, space.group().colours(), field, link * matrix.length);
            if (!(defect <= UnitaryLinks.TOLERANCE)) {
              throw new BadInputException(
                  source(index).entry().label()
                      + ", configuration "
                      + step(array, position)
                      + ": "
                      + space.offGroup(link / volume, link % volume, defect));
            }
          }
          return true;
        });
    return field;
  }

  private double value(ForeignFiles.Opened array, long[] position) {
    RawArray data = array.data();
    long offset = data.offset(position);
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
