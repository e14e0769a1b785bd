package org.latdiff.workflow.internal.results;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A row for each item, in columns that are padded for a terminal, with room at the left of each
 * number for a sign.
 */
public final class TextTable<T> {
  private final List<T> rows;
  private final List<List<String>> columns = new ArrayList<>();

  /** No columns yet. */
  public TextTable(Collection<T> rows) {
    this.rows = List.copyOf(rows);
  }

  /** Adds a column. */
  public TextTable<T> column(String heading, Function<T, ?> cell) {
    boolean first = columns.isEmpty();
    columns.add(
        Stream.concat(Stream.of(heading), rows.stream().map(cell).map(Object::toString))
            .map(text -> first || text.startsWith("-") ? text : " " + text)
            .toList());
    return this;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < columns.get(0).size(); row++) {
      StringBuilder line = new StringBuilder();
      for (List<String> column : columns) {
        int width = column.stream().mapToInt(String::length).max().orElse(0);
        line.append(column.get(row)).append(" ".repeat(width + 2 - column.get(row).length()));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
