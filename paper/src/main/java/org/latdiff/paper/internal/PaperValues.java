package org.latdiff.paper.internal;

import java.util.Arrays;
import java.util.List;
import org.latdiff.util.internal.Resources;

/** The numbers that arXiv:2510.26081 prints, for the columns beside ours. */
final class PaperValues {
  private PaperValues() {}

  /** The rows of one table, in the order of ours. */
  static List<List<String>> of(String table) {
    return Resources.text(PaperValues.class, "paper-values.txt")
        .lines()
        .filter(line -> line.startsWith(table + " "))
        .map(line -> Arrays.stream(line.replaceFirst(" *#.*", "").split(" +")).skip(1).toList())
        .toList();
  }
}
