package org.latdiff.exchange.internal.series;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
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
  private static final Pattern REPLICA =
      Pattern.compile(
          "(?i)(replic(a|um)|rep|chain|stream|run|walker)([_ ]?(id|no|nr|name|number))?");
  private static final Pattern TAG = Pattern.compile("(?i)tag|obs(ervable)?|quantity|variable");
  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?i)((log|ln)[_ .]?)?(re)?weights?|(log|ln)[_ .]?w|rwf|reweighting([_ ]?factor)?");

  /** With fewer rows, an observable may rise throughout by chance. */
  private static final int FEWEST_RISES = 20;

  private final Sheet sheet;
  private final Settings settings;
  private final List<Column> spare;
  private final List<String> notes = new ArrayList<>();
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
    spare.stream()
        .filter(column -> !column.isNumeric())
        .forEach(column -> notes.add(column.name() + " holds text, and is left out"));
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
            .findFirst()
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
   * Words under a name that says so, or words that open the lines of a log and keep coming back.
   */
  private boolean isTag(Column column) {
    return Labels.alternate(sheet, column)
        ? is(TAG, column) || (column.number() == 1 && column.heading().isEmpty())
        : is(TAG, column) && column.wordCount() > 1 && column.wordCount() <= sheet.rows() / 4;
  }

  private void findIndex() {
    index = take(column -> column.isNumeric() && is(INDEX, column));
    if (index != null || spare.size() < 2) {
      return;
    }
    Column first = spare.get(0);
    boolean bare =
        !settings.has(AnalysisSettings.REPLICA)
            && spare.size() > 2
            && sheet.columns().stream().allMatch(column -> column.heading().isEmpty());
    if (bare && isBlocked(first) && !counts(first, groups)) {
      List<List<int[]>> byFirst = grouped(sheet, tag, first);
      if (counts(spare.get(1), byFirst)) {
        replica = spare.remove(0);
        groups = byFirst;
      }
    }
    Column candidate = spare.get(0);
    index =
        take(
            column ->
                (column.equals(candidate) && counts(column, groups))
                    || (is(CLOCK, column) && isCounter(column)));
    if (index != null) {
      notes.add(
          index.name()
              + " counts upwards, so it was taken as the index"
              + (first.equals(replica) ? ", and " + first.name() + " as the replica" : "")
              + "; `index` none makes it data");
    }
  }

  private boolean isBlocked(Column column) {
    return column.isNumeric()
        && IntStream.range(1, sheet.rows())
            .allMatch(row -> isWhole(column.at(row)) && column.at(row) >= column.at(row - 1));
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value);
  }

  /**
   * Whether a column nearly always rises, in whole numbers or in even steps, which no observable
   * does.
   */
  private static boolean counts(Column column, List<List<int[]>> groups) {
    int steps = 0;
    int rises = 0;
    int even = 0;
    boolean whole = true;
    for (int[] rows : groups.stream().flatMap(List::stream).toList()) {
      double before = 0;
      for (int i = 1; i < rows.length; i++) {
        double step = column.at(rows[i]) - column.at(rows[i - 1]);
        steps++;
        rises += step > 0 ? 1 : 0;
        even += step > 0 && Math.abs(step - before) < 0.1 * step ? 1 : 0;
        whole &= isWhole(column.at(rows[i])) && isWhole(step);
        before = step;
      }
    }
    return column.isNumeric()
        && (whole
            ? steps > 2 && rises >= 0.75 * steps
            : steps >= FEWEST_RISES && even >= 0.75 * steps);
  }

  /** Whether a column rises at every step, as a count or a clock. */
  private boolean isCounter(Column column) {
    List<int[]> chains = groups.stream().flatMap(List::stream).toList();
    return column.isNumeric()
        && sheet.rows() - chains.size() >= FEWEST_RISES
        && chains.stream()
            .allMatch(
                rows ->
                    IntStream.range(1, rows.length)
                        .allMatch(i -> column.at(rows[i]) > column.at(rows[i - 1])))
        && (is(CLOCK, column) || counts(column, groups));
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
    if (!settings.find(AnalysisSettings.TAG).orElse("").equals("none")) {
      spare.stream()
          .filter(column -> Labels.mix(sheet, column, groups.get(0).get(0), observables()))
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
