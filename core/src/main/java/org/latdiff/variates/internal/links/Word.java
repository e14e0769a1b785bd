package org.latdiff.variates.internal.links;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A product of a field's matrices. The letter 2k is matrix k, and 2k + 1 is its dagger. */
record Word(List<Integer> letters) implements Comparable<Word> {
  static final Word EMPTY = new Word(List.of());

  int length() {
    return letters.size();
  }

  Word part(int from, int to) {
    return new Word(letters.subList(from, to));
  }

  Word times(Word other) {
    return new Word(Stream.concat(letters.stream(), other.letters.stream()).toList());
  }

  /** With the same trace, from one letter round to the one before it. */
  Word from(int start) {
    List<Integer> turned = new ArrayList<>(letters);
    Collections.rotate(turned, -start);
    return new Word(turned);
  }

  Word map(IntUnaryOperator change) {
    return new Word(letters.stream().map(change::applyAsInt).toList());
  }

  Word dagger() {
    List<Integer> reversed = new ArrayList<>(letters);
    Collections.reverse(reversed);
    return new Word(reversed).map(letter -> letter ^ 1);
  }

  /** The same product, if its matrices commute. */
  Word sorted() {
    return new Word(letters.stream().sorted().toList());
  }

  /** The first in order of the shortest words with this trace, in which no U stands beside U†. */
  Word reduced() {
    for (int i = 0; i < length(); i++) {
      if ((letters.get(i) ^ letters.get((i + 1) % length())) == 1) {
        return from(i).part(2, length()).reduced();
      }
    }
    return IntStream.range(0, length()).mapToObj(this::from).min(Word::compareTo).orElse(this);
  }

  @Override
  public int compareTo(Word other) {
    int order = Integer.compare(length(), other.length());
    for (int i = 0; order == 0 && i < length(); i++) {
      order = letters.get(i).compareTo(other.letters.get(i));
    }
    return order;
  }
}
