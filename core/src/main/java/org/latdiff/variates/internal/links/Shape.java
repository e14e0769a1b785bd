package org.latdiff.variates.internal.links;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.latdiff.lattice.Lattice;

/**
 * A product of traces, as walks from one site with a space between them. The steps x, y and z go
 * along any three different axes, and X, Y and Z go back. On links each step takes its link. On
 * sites + takes exp iθ where the walk stands, and − takes its conjugate.
 */
record Shape(String walks) {
  /** Its different products in all orientations, but for any that are constant on this lattice. */
  Set<List<Word>> orientations(TraceAlgebra algebra) {
    Set<List<Word>> products = new LinkedHashSet<>();
    int axes = walks.chars().map(step -> Character.toLowerCase(step) - 'w').max().orElseThrow();
    for (List<Integer> frame : frames(axes, algebra.lattice().dimension())) {
      products.add(
          algebra.standard(
              Arrays.stream(walks.split(" ")).map(walk -> word(walk, frame, algebra)).toList()));
    }
    products.remove(List.<Word>of());
    return products;
  }

  /** The ways to choose so many axes with their senses. The reverse of axis μ is written ~μ. */
  private static List<List<Integer>> frames(int axes, int dimension) {
    if (axes <= 0) {
      return List.of(List.of());
    }
    List<List<Integer>> frames = new ArrayList<>();
    for (List<Integer> fewer : frames(axes - 1, dimension)) {
      for (int axis = -dimension; axis < dimension; axis++) {
        if (!fewer.contains(axis) && !fewer.contains(~axis)) {
          List<Integer> frame = new ArrayList<>(fewer);
          frame.add(axis);
          frames.add(frame);
        }
      }
    }
    return frames;
  }

  private Word word(String walk, List<Integer> frame, TraceAlgebra algebra) {
    Lattice lattice = algebra.lattice();
    List<Integer> letters = new ArrayList<>();
    int site = 0;
    for (int i = 0; i < walk.length(); i++) {
      char step = walk.charAt(i);
      if (!Character.isLetter(step)) {
        letters.add(algebra.letter(site, 0, step == '-'));
        continue;
      }
      int along = frame.get(Character.toLowerCase(step) - 'x');
      int axis = Math.max(along, ~along);
      boolean back = along < 0 != Character.isUpperCase(step);
      int next = back ? lattice.backward(site, axis) : lattice.forward(site, axis);
      if (!walks.contains("+")) {
        letters.add(algebra.letter(back ? next : site, axis, back));
      }
      site = next;
    }
    return new Word(letters);
  }
}
