package org.latdiff.exchange.internal.fields;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Text;

/**
 * The configurations that go into the ensemble: those of each chain after its skipped start, and
 * without any that a job did not live to write.
 */
final class Selection {
  private static final int MOST_NAMED = 6;

  /** Fewer blank values in a row could be chance, in data that were rounded. */
  private static final int LEAST_BLANKS = 4;

  /** Configurations by their indices, of which the last is not included. */
  record Run(int from, int to) {}

  private final ForeignFields all;
  private final boolean drop;
  private final List<Integer> lengths = new ArrayList<>();
  private final List<Run> unwritten = new ArrayList<>();
  private final List<Run> blankStarts = new ArrayList<>();

  /** From the index at which a kept run begins in the ensemble to its index among all. */
  private final TreeMap<Integer, Integer> kept = new TreeMap<>();

  private int size;

  /** Of streams with so many arrays each. */
  Selection(ForeignFields all, List<Integer> streams, Settings settings) {
    this.all = all;
    this.drop = settings.get(ImportSettings.DROP_UNWRITTEN);
    List<Integer> offered =
        all.layout().chainAxis() < 0
            ? lengths(all.lengths(streams), settings)
            : Collections.nCopies(all.chains(), all.lengths(streams)).stream()
                .flatMap(List::stream)
                .toList();
    chains(offered, settings).forEach(chain -> add(chain.from(), chain.to()));
    if (size == 0) {
      throw new BadInputException(
          named(unwritten) + " were never written, which leaves none; write the fields into it");
    }
    if (!drop && !unwritten.isEmpty()) {
      throw new BadInputException(
          named(unwritten)
              + " were never written, or only in part: they have no storage, or hold zeros or the"
              + " fill value; leave them out with `drop-unwritten`"
              + (offered.size() == 1 && unwritten.size() > 1
                  ? ", or give `chains` if each is a cold start"
                  : ""));
    }
  }

  /** Each of several streams is a chain, and a single one is cut into as many as the user says. */
  static List<Integer> lengths(List<Integer> streams, Settings settings) {
    if (streams.size() > 1) {
      return streams;
    }
    int chains = settings.get(ImportSettings.CHAINS);
    if (streams.get(0) % chains != 0) {
      throw new BadInputException(
          Text.format(
              "%d configurations do not make %d equal chains; check `chains`",
              streams.get(0), chains));
    }
    return Collections.nCopies(chains, streams.get(0) / chains);
  }

  /** Chains that lie end to end, each without its skipped start, or a refusal. */
  static List<Run> chains(List<Integer> lengths, Settings settings) {
    int skip = settings.get(ImportSettings.SKIP);
    List<Run> chains = new ArrayList<>();
    int start = 0;
    for (int length : lengths) {
      if (length <= skip) {
        throw new BadInputException(
            Text.format(
                "a chain of %d configurations has none left after its first %d; check `chains` and"
                    + " `skip`",
                length, skip));
      }
      chains.add(new Run(start + skip, start + length));
      start += length;
    }
    return chains;
  }

  private void add(int start, int end) {
    int before = size;
    int next = start;
    int from = start;
    while (from < end) {
      int to = from;
      boolean stored = true;
      for (; to < end; to++) {
        if (hasHole(to)) {
          stored = false;
        } else if (!isBlank(to)) {
          break;
        }
      }
      boolean couldBeData = stored && to < end;
      if (!couldBeData || (long) (to - from) * all.theory().fieldSize() >= LEAST_BLANKS) {
        if (couldBeData && from == start && !drop) {
          blankStarts.add(new Run(from, to));
        } else {
          split(next, from, to);
          next = to;
        }
      }
      from = Math.min(end - 1, to) + 1;
    }
    split(next, end, end);
    if (size > before) {
      lengths.add(size - before);
    }
  }

  /** Keeps what lies before an unwritten run, less a last field that was left half written. */
  private void split(int written, int from, int to) {
    int cut = from - 2 >= written && breaksOff(from - 1) ? from - 1 : from;
    if (cut > written) {
      kept.put(size, written);
      size += cut - written;
    }
    if (to > cut) {
      unwritten.add(new Run(cut, to));
    }
  }

  private boolean hasHole(int index) {
    RawArray data = all.source(index).data();
    return data.hasHoles()
        && !all.visit(index, (array, position, element) -> !data.isHole(position));
  }

  private boolean isBlank(int index) {
    RawArray data = all.source(index).data();
    return all.visit(index, (array, position, element) -> data.isBlank(position));
  }

  /** A fixed gauge leaves zeros too, but the same ones in the field before. */
  private boolean breaksOff(int index) {
    return lastWritten(index) + LEAST_BLANKS <= lastWritten(index - 1);
  }

  private int lastWritten(int index) {
    RawArray data = all.source(index).data();
    int[] last = {-1};
    all.visit(
        index,
        (array, position, element) -> {
          last[0] = data.isBlank(position) ? last[0] : element;
          return true;
        });
    return last[0];
  }

  private String named(List<Run> runs) {
    return all.source(runs.get(0).from()).entry().label()
        + ": configurations "
        + runs.stream().limit(MOST_NAMED).map(this::named).collect(Collectors.joining(", "))
        + (runs.size() > MOST_NAMED ? " and others, " + count(runs) + " in all," : "");
  }

  private String named(Run run) {
    int from = run.from() % all.length();
    return from
        + (run.to() - run.from() > 1 ? " to " + (from + run.to() - run.from() - 1) : "")
        + (all.chains() > 1 ? " of chain " + run.from() / all.length() : "");
  }

  private static int count(List<Run> runs) {
    return runs.stream().mapToInt(run -> run.to() - run.from()).sum();
  }

  int size() {
    return size;
  }

  /** The number of configurations, kept or not. */
  int offered() {
    return all.size();
  }

  /** Of the chains that have anything left. */
  List<Integer> lengths() {
    return List.copyOf(lengths);
  }

  /** Where a kept field lies among all. */
  int source(int index) {
    Map.Entry<Integer, Integer> run = Objects.requireNonNull(kept.floorEntry(index));
    return run.getValue() + index - run.getKey();
  }

  float[] field(int index) {
    return all.field(source(index));
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (!unwritten.isEmpty()) {
      warnings.add(
          Warning.note(
                  "unwritten-fields", named(unwritten) + " were never written, and are left out")
              .with("fields", count(unwritten)));
    }
    if (!blankStarts.isEmpty()) {
      warnings.add(
          Warning.doubt(
                  "blank-start",
                  named(blankStarts)
                      + " hold only zeros or the fill value, so they are a cold start or were never"
                      + " written; import again with `skip` raised, or with `drop-unwritten`")
              .with("fields", count(blankStarts)));
    }
    return warnings;
  }
}
