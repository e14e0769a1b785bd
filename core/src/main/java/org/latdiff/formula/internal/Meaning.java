package org.latdiff.formula.internal;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/** What a name in a formula stands for. */
@FunctionalInterface
public interface Meaning {
  /**
   * Its value with these indices in brackets after it, which may be none. The parser adds the place
   * to any {@link BadInputException}.
   */
  Value of(Graph graph, String name, List<Integer> indices);

  /** That of one number. */
  static Meaning number() {
    return (graph, name, indices) -> {
      if (!indices.isEmpty()) {
        throw new BadInputException(name + " is one number; leave its [ ] out");
      }
      return Value.of(graph.input(Input.of(name)));
    };
  }

  /** That of a row of numbers, of which {@code name[i]} is one. */
  static Meaning row(int length) {
    return (graph, name, indices) -> {
      if (indices.size() != 1 || indices.get(0) < 0 || indices.get(0) >= length) {
        throw new BadInputException(
            Text.format(
                "%s has %d entries; name one, from %s[0] to %s[%d]",
                name, length, name, name, length - 1));
      }
      return Value.of(graph.input(new Input(name, indices, 0)));
    };
  }
}
