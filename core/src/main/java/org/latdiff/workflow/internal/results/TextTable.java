package org.latdiff.workflow.internal.results;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Columns of text, padded for a terminal, with room at the left of each number for a sign. */
public final class TextTable {
  private final List<List<String>> columns = new ArrayList<>();

  public TextTable column(String heading, List<String> cells) {
    boolean first = columns.isEmpty();
    columns.add(
        Stream.concat(Stream.of(heading), cells.stream())
            .map(cell -> first || cell.startsWith("-") ? cell : " " + cell)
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
