package org.latdiff.exchange.internal.series;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.Column.Steps;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Text;

/** What each column of a sheet is for: the user says, or else its name and its values do. */
final class Roles {
  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)(i|n|nr|no)?[_"
              + " ]?(config(uration)?|cnfg|cfg|conf|index|idx|traj(ectory)?|sweep|step|iter(ation)?|mdtu|mc_?time)([_"
              + " ]?(id|no|nr|num|number|index))?\\.?");
  private static final Pattern CLOCK =
      Pattern.compile("(?i)t|tau|(md|wall|cpu|sim(ulation)?)?[_ ]?time|elapsed");
  private static final Pattern TIMING = Pattern.compile("(?i)t|.*(time|sec|elapsed|clock|wall).*");
  private static final Pattern REPLICA =
      Pattern.compile(
          "(?i)(replic(a|um)|rep|chain|stream|run|walker)([_ ]?(id|no|nr|name|number))?");
  private static final Pattern TAG = Pattern.compile("(?i)tag|obs(ervable)?|quantity|variable");
  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?i)((log|ln)[_ .]?)?(re)?weights?|(log|ln)[_ .]?w|rwf|reweighting([_ ]?factor)?");

  private final Sheet sheet;
  private final Settings settings;
  private final List<Column> spare;
  private final List<String> notes = new ArrayList<>();
  private final Map<Column, Steps> steps = new HashMap<>();
  private final @Nullable Column weight;
  private final @Nullable Column tag;
  private @Nullable Column replica;
  private @Nullable Column index;

  /** For each tag, the rows of each replica, in the order of the file. */
  private List<List<int[]>> groups;

  Roles(Sheet sheet, Settings settings) {
    this.sheet = sheet;
    this.settings = settings;
    this.spare = new ArrayList<>(sheet.columns());
    this.weight = given(AnalysisSettings.WEIGHT);
    this.index = given(AnalysisSettings.INDEX);
    Column givenTag = given(AnalysisSettings.TAG);
    this.replica =
        settings.has(AnalysisSettings.REPLICA)
            ? given(AnalysisSettings.REPLICA)
            : take(column -> is(REPLICA, column));
    this.tag = settings.has(AnalysisSettings.TAG) ? givenTag : take(this::isTag);
    if (tag != null && givenTag == null) {
      notes.add(
          tag.name()
              + " was taken to name each row's quantity; if it names chains, give it as `replica`,"
              + " or else give `tag` none");
    }
    this.groups = grouped(sheet, tag, replica);
    if (!settings.has(AnalysisSettings.INDEX)) {
      findIndex();
    }
    leaveOut(
        column -> IntStream.range(0, sheet.rows()).allMatch(row -> Double.isNaN(column.at(row))),
        "is empty, and is left out");
    if (index != null) {
      leaveOut(
          this::isCounter,
          "only counts, as the index does, and is left out; `index` none makes it data");
    }
    if (index != null || !settings.has(AnalysisSettings.INDEX)) {
      if (index == null) {
        spare.stream().filter(this::isClock).limit(1).forEach(this::noteRestart);
      }
      leaveOut(this::isClock, "rises as a clock does, and is left out; `index` none makes it data");
      leaveOut(
          this::isParameter, "is a fixed parameter, and is left out; `index` none makes it data");
    }
    notes.addAll(Labels.notes(spare));
  }

  static boolean namesARole(String name) {
    return INDEX.matcher(name).matches() || REPLICA.matcher(name).matches();
  }

  private static boolean is(Pattern role, Column column) {
    return role.matcher(column.name()).matches();
  }

  private static List<List<int[]>> grouped(
      Sheet sheet, @Nullable Column tag, @Nullable Column replica) {
    return sheet.split(IntStream.range(0, sheet.rows()).toArray(), tag).stream()
        .map(rows -> sheet.split(rows, replica))
        .toList();
  }

  private @Nullable Column take(Predicate<Column> fits) {
    Column found = spare.stream().filter(fits).findFirst().orElse(null);
    spare.remove(found);
    return found;
  }

  private void leaveOut(Predicate<Column> unwanted, String reason) {
    for (Column column : spare.stream().filter(unwanted).toList()) {
      spare.remove(column);
      notes.add(column.name() + " " + reason);
    }
  }

  private @Nullable Column given(Setting<String> role) {
    String name = settings.find(role).orElse("none");
    if (name.equals("none")) {
      return null;
    }
    Column column =
        sheet.columns().stream()
            .filter(one -> one.name().equals(name) || String.valueOf(one.number()).equals(name))
            .min(Comparator.comparing(one -> !one.name().equals(name)))
            .orElseThrow(
                () ->
                    new BadInputException(
                        Text.unknown(
                                role + " column",
                                name,
                                sheet.columns().stream().map(Column::name).toList())
                            + ", a column's number, or none"));
    if (role == AnalysisSettings.WEIGHT && !column.isNumeric()) {
      throw new BadInputException(
          Text.format(
              "%s: %s holds text; give `weight` a column of numbers", sheet.file(), column.name()));
    }
    spare.remove(column);
    return column;
  }

  /**
   * Words under a name that says so; or with no heading, words that open the lines in turn, keys
   * that change, and words before the numbers of rows that no counter joins into one chain.
   */
  private boolean isTag(Column column) {
    if (is(TAG, column) && Labels.areFew(sheet, column)) {
      return true;
    }
    if (column.isHeaded() || !Labels.fill(sheet, column) || Labels.areSigns(column)) {
      return false;
    }
    List<List<int[]>> untagged = grouped(sheet, null, replica);
    return (column.number() == 1 && Labels.alternate(sheet, column))
        || column.words().stream().allMatch(word -> word.matches(".*(=|[\"']:)"))
        || (spare.stream().anyMatch(other -> other.isNumeric() && other.number() > column.number())
            && sheet.columns().stream()
                .map(other -> Steps.of(other, untagged))
                .noneMatch(steps -> steps.exact() && steps.whole() && !steps.falls()));
  }

  private void findIndex() {
    // In a log, iter= may as well give a solver's iterations.
    index =
        take(
            column ->
                column.isNumeric()
                    && is(INDEX, column)
                    && (column.isHeaded() || steps(column).counts()));
    if (index != null || spare.size() < 2) {
      return;
    }
    Column first = spare.get(0);
    if (!first.isNumeric() && observables().size() < 2) {
      return;
    }
    boolean bare =
        !settings.has(AnalysisSettings.REPLICA)
            && spare.size() > 2
            && sheet.columns().stream().noneMatch(Column::isHeaded);
    if (bare && isBlocked(first) && !steps(first).counts()) {
      List<List<int[]>> byFirst = grouped(sheet, tag, first);
      if (Steps.of(spare.get(1), byFirst).counts()) {
        replica = spare.remove(0);
        groups = byFirst;
        steps.clear();
      }
    }
    Column opening = observables().get(0);
    index =
        observables().stream()
            .filter(column -> mayIndex(column, column.equals(opening)))
            .min(Comparator.comparing(column -> !steps(column).exact()))
            .orElse(null);
    spare.remove(index);
    if (index != null) {
      notes.add(
          index.name()
              + " counts upwards, so it was taken as the index"
              + (first.equals(replica) ? ", and " + first.name() + " as the replica" : "")
              + "; `index` none makes it data");
    }
  }

  /** A clock that starts again is no index, since it would shuffle the rows. */
  private boolean mayIndex(Column column, boolean opens) {
    Steps steps = steps(column);
    if (opens && steps.counts()) {
      return steps.exact() || !steps.falls() || (steps.whole() && column.equals(spare.get(0)));
    }
    // A count under another name that pauses may be one of accepted steps.
    return (steps.exact() && steps.climbs() && !(column.isHeaded() && steps.falls()))
        || (is(CLOCK, column) && isCounter(column));
  }

  private boolean isBlocked(Column column) {
    return column.isNumeric()
        && IntStream.range(1, sheet.rows())
            .allMatch(row -> Steps.isWhole(column.at(row)) && column.at(row) >= column.at(row - 1));
  }

  private Steps steps(Column column) {
    return steps.computeIfAbsent(column, unused -> Steps.of(column, groups));
  }

  /** Whether a column rises at every step, as a count or a clock. */
  private boolean isCounter(Column column) {
    Steps steps = steps(column);
    return steps.climbs() && !steps.falls() && (is(CLOCK, column) || steps.counts());
  }

  /** A count that falls back stays, since it may tell of rows that are there twice. */
  private boolean isClock(Column column) {
    if ((column.isHeaded() || !column.key().isEmpty()) && !is(TIMING, column)) {
      return false;
    }
    Steps steps = steps(column);
    return steps.climbs() && !(steps.exact() && steps.falls()) && othersMove(column);
  }

  private void noteRestart(Column clock) {
    for (int[] rows : groups.get(0)) {
      IntStream.range(1, rows.length)
          .filter(i -> clock.at(rows[i]) < clock.at(rows[i - 1]))
          .limit(1)
          .map(i -> sheet.line(rows[i]))
          .forEach(
              line ->
                  sheet.warn(
                      Warning.note(
                              "restart",
                              Text.format(
                                  "the clock in %s starts again on %s %d, and no index shows"
                                      + " whether rows were repeated; if so, leave them out with"
                                      + " `omit`",
                                  clock.name(), sheet.lineWord(), line))
                          .with("line", line)));
    }
  }

  /** A constant such as beta=5.7. A whole number, or a long one, could be a frozen observable. */
  private boolean isParameter(Column column) {
    return !column.key().isEmpty()
        && column.kind() == CellKind.NUMBER
        && !Steps.isWhole(column.at(0))
        && IntStream.range(1, sheet.rows()).allMatch(row -> column.at(row) == column.at(0))
        && BigDecimal.valueOf(column.at(0)).precision() <= 3
        && othersMove(column);
  }

  /** Whether some observable besides this column goes up and down. */
  private boolean othersMove(Column besides) {
    return observables().stream()
        .filter(column -> !column.equals(besides))
        .map(this::steps)
        .anyMatch(steps -> steps.rises() > 0 && !steps.climbs());
  }

  @Nullable Column index() {
    return index;
  }

  @Nullable Column replica() {
    return replica;
  }

  @Nullable Column tag() {
    return tag;
  }

  @Nullable Column weight() {
    return weight;
  }

  List<List<int[]>> groups() {
    return groups;
  }

  /** The columns that hold measurements. */
  List<Column> observables() {
    return spare.stream().filter(Column::isNumeric).toList();
  }

  /** What was chosen, for the user to check. */
  List<String> notes() {
    return notes;
  }

  /** Doubts about columns that seem to have a role, and were given none. */
  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (!settings.has(AnalysisSettings.WEIGHT)) {
      observables().stream()
          .filter(column -> is(WEIGHT, column))
          .limit(1)
          .forEach(
              column ->
                  warnings.add(
                      Warning.doubt(
                          "ignored-weights",
                          Text.format(
                              "these rows have weights, which were ignored, so the means are"
                                  + " biased; give `weight` %s, or `weight` none if plain means are"
                                  + " wanted",
                              column.name()))));
    }
    spare.stream()
        .filter(Labels::areSigns)
        .limit(1)
        .forEach(
            column ->
                warnings.add(
                    Warning.doubt(
                        "loose-signs",
                        column.name()
                            + " holds signs, which were left out; join each to its number, or"
                            + " write it as 1 or -1")));
    if (!settings.find(AnalysisSettings.TAG).orElse("").equals("none")) {
      List<int[]> chains = groups.stream().map(replicas -> replicas.get(0)).toList();
      List<Column> observables = observables();
      spare.stream()
          .filter(column -> Labels.mix(sheet, column, chains, observables, index != null))
          .limit(1)
          .forEach(
              column ->
                  warnings.add(
                      Warning.doubt(
                          "mixed-rows",
                          Text.format(
                              "%s sorts the rows into kinds, which were averaged together; give"
                                  + " `replica` %d if they are chains, `tag` %d if they are"
                                  + " different quantities, or else `tag` none",
                              column.name(), column.number(), column.number()))));
    }
    return warnings;
  }
}
