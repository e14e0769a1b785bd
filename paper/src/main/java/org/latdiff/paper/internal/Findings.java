package org.latdiff.paper.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.util.internal.Text;

/** What one item has made, what that cost, and the reasons to doubt it. */
final class Findings {
  private final List<Figure> figures = new ArrayList<>();
  private final List<Table> tables = new ArrayList<>();
  private final Set<String> costs = new LinkedHashSet<>();
  private final Map<String, Set<String>> doubts = new LinkedHashMap<>();

  void add(Figure figure) {
    figures.add(figure);
  }

  void add(Table table) {
    tables.add(table);
  }

  void spent(String cost) {
    costs.add(cost);
  }

  /** Warnings are gathered by their opening words, since a table can raise one in every row. */
  void doubt(String label, Warning warning) {
    String kind = warning.text().replaceFirst("(:|,|;| \\(| to \\d).*", "");
    doubts
        .computeIfAbsent(
            warning.code().equals("solver-error") ? "the solver's error is not small" : kind,
            unused -> new LinkedHashSet<>())
        .add(label);
  }

  /** Writes every file, and returns the text for a terminal. */
  String write(Item item, String allowance, Path directory) {
    String budget =
        Stream.concat(Stream.of(allowance), costs.stream()).collect(Collectors.joining("; "));
    StringBuilder text =
        new StringBuilder(
            "# " + item.name() + ": " + item.subject() + "\n\nBudget: " + budget + ".\n");
    Optional<String> obstacle = figures.isEmpty() ? Optional.empty() : Canvas.obstacle();
    for (Figure figure : figures) {
      Disk.writeAtomically(
          directory.resolve(figure.name() + ".csv"),
          figure.numbers().csv(Map.of("budget", budget)));
      if (obstacle.isEmpty()) {
        figure.draw(directory, "Budget: " + budget + ".");
      }
      text.append(
          Text.format("\n![%s](%s.svg)\n\n%s\n", item.subject(), figure.name(), figure.caption()));
    }
    for (Table table : tables) {
      Disk.writeAtomically(
          directory.resolve(table.name() + ".csv"), table.csv(Map.of("budget", budget)));
      text.append('\n').append(table.markdown()).append('\n').append(table.caption()).append('\n');
    }
    obstacle.ifPresent(reason -> text.append("\nWarning: ").append(reason).append(".\n"));
    doubts.forEach(
        (kind, labels) ->
            text.append(Text.format("\nWarning: %s (%s).\n", kind, String.join("; ", labels))));
    Disk.writeAtomically(directory.resolve(item.name() + ".md"), text.toString());
    return text.toString();
  }
}
