package org.latdiff.lattice;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/**
 * A periodic hypercubic lattice of any dimension. Sites are numbered in C order, the last axis
 * fastest, as in a numpy array. With no axes it is a single point.
 */
public final class Lattice {
  private static final int MAX_VOLUME = 1 << 22;
  private static final int MAX_DIMENSION = 8;

  private final int[] extents;
  private final int[] strides;
  private final int volume;
  private final int[][] forward;
  private final int[][] backward;

  private Lattice(int[] extents) {
    this.extents = extents;
    this.strides = new int[extents.length];
    int sites = 1;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      strides[axis] = sites;
      sites *= extents[axis];
    }
    this.volume = sites;
    this.forward = new int[extents.length][volume];
    this.backward = new int[extents.length][volume];
    for (int axis = 0; axis < extents.length; axis++) {
      for (int site = 0; site < volume; site++) {
        forward[axis][site] = step(site, axis, 1);
        backward[axis][site] = step(site, axis, -1);
      }
    }
  }

  /** The lattice with these extents, each at least 1. */
  public static Lattice of(int... extents) {
    double volume = 1;
    for (int extent : extents) {
      if (extent < 1) {
        throw new BadInputException(
            "lattice "
                + name(extents)
                + " has an extent of "
                + extent
                + "; each must be 1 or more");
      }
      volume *= extent;
    }
    if (volume > MAX_VOLUME || extents.length > MAX_DIMENSION) {
      throw new BadInputException(
          Text.format(
              "lattice %s is too large; keep to %d sites and %d axes",
              name(extents), MAX_VOLUME, MAX_DIMENSION));
    }
    return new Lattice(extents.clone());
  }

  /** Reads extents joined by x, such as {@code 16x16} or {@code 8x8x8}. */
  public static Lattice parse(String text) {
    String[] words = text.strip().split("\\s*[xX×]\\s*", -1);
    if (!Arrays.stream(words).allMatch(word -> word.matches("-?[0-9]{1,9}"))) {
      throw new BadInputException(
          "cannot read the lattice '" + text + "'; join its extents with x, as in 16x16");
    }
    return of(Arrays.stream(words).mapToInt(Integer::parseInt).toArray());
  }

  /** The number of axes. */
  public int dimension() {
    return extents.length;
  }

  /** The number of sites along one axis. */
  public int extent(int axis) {
    return extents[axis];
  }

  /** The number of sites along each axis. */
  public int[] extents() {
    return extents.clone();
  }

  /** The number of sites. */
  public int volume() {
    return volume;
  }

  /** The position of a site along an axis, from 0. */
  public int coordinate(int site, int axis) {
    return site / strides[axis] % extents[axis];
  }

  /** The site x + μ̂. */
  public int forward(int site, int axis) {
    return forward[axis][site];
  }

  /** The site x − μ̂. */
  public int backward(int site, int axis) {
    return backward[axis][site];
  }

  /** The site x + nμ̂, for any whole n. */
  public int step(int site, int axis, int n) {
    int from = coordinate(site, axis);
    return site + (Math.floorMod(from + n, extents[axis]) - from) * strides[axis];
  }

  /** The site x + y: sites double as displacements from site 0. */
  public int translate(int site, int displacement) {
    int moved = site;
    for (int axis = 0; axis < extents.length; axis++) {
      moved = step(moved, axis, coordinate(displacement, axis));
    }
    return moved;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Lattice lattice && Arrays.equals(extents, lattice.extents);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(extents);
  }

  /** The form that {@link #parse} reads; {@code point} with no axes. */
  @Override
  public String toString() {
    return extents.length == 0 ? "point" : name(extents);
  }

  private static String name(int[] extents) {
    return Arrays.stream(extents).mapToObj(Integer::toString).collect(Collectors.joining("x"));
  }
}
