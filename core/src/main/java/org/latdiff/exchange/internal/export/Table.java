package org.latdiff.exchange.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Text;

/** Rows of text, numbers and estimates, under a caption that says what they show. */
public record Table(String name, String caption, List<String> headings, List<List<Object>> rows) {
  /** A cell that has a name in CSV, and other words for a reader. */
  public record Named(String name, String words) {
    @Override
    public String toString() {
      return words;
    }
  }

  /** No rows yet; {@code name} is that of its files, without an ending. */
  public Table(String name, String caption, String... headings) {
    this(name, caption, List.of(headings), new ArrayList<>());
  }

  /** Adds a row, with one cell for each heading. */
  public void add(Object... cells) {
    if (cells.length != headings.size()) {
      throw new IllegalArgumentException(cells.length + " cells under " + headings);
    }
    rows.add(List.of(cells));
  }

  /** The headings and then the rows, as a reader would print them. */
  public List<List<String>> shown() {
    return Stream.concat(
            Stream.of(headings), rows.stream().map(row -> row.stream().map(Table::shown).toList()))
        .toList();
  }

  private static String shown(Object cell) {
    return cell instanceof Double number
        ? (number.isNaN() ? "" : Text.format("%.4g", number))
        : cell.toString();
  }

  /** Markdown, padded so that it also reads in a terminal. */
  public String markdown() {
    List<List<String>> lines = new ArrayList<>();
    shown()
        .forEach(line -> lines.add(line.stream().map(cell -> cell.replace("|", "\\|")).toList()));
    int[] widths =
        IntStream.range(0, headings.size())
            .map(c -> lines.stream().mapToInt(line -> line.get(c).length()).max().orElse(1))
            .toArray();
    lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int c = 0; c < widths.length; c++) {
        text.append(Text.format("| %-" + (widths[c] + 1) + "s", line.get(c)));
      }
      text.append("|\n");
    }
    return text.toString();
  }

  /** Full digits, with a column for each estimate's error and these same entries on every row. */
  public String csv(Map<String, String> constants) {
    boolean[] estimates = new boolean[headings.size()];
    List<Object> header = new ArrayList<>();
    for (int c = 0; c < estimates.length; c++) {
      int column = c;
      estimates[c] = rows.stream().anyMatch(row -> row.get(column) instanceof Estimate);
      header.addAll(
          estimates[c]
              ? List.of(headings.get(c), headings.get(c) + " error")
              : List.of(headings.get(c)));
    }
    header.addAll(constants.keySet());
    StringBuilder text = new StringBuilder(Csv.line(header));
    for (List<Object> row : rows) {
      List<Object> cells = new ArrayList<>();
      for (int c = 0; c < estimates.length; c++) {
        if (row.get(c) instanceof Estimate estimate) {
          cells.addAll(List.of(estimate.value(), estimate.error()));
        } else {
          Object cell = row.get(c) instanceof Named named ? named.name() : row.get(c);
          cells.addAll(estimates[c] ? List.of(cell, "") : List.of(cell));
        }
      }
      cells.addAll(constants.values());
      text.append(Csv.line(cells));
    }
    return text.toString();
  }
}
