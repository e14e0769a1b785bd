package org.latdiff.exchange.internal.sources;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Text;

/** The independent runs that some pieces belong to, with each field counted once. */
public final class Streams<T extends Piece> {
  private static final String DOUBTFUL = "doubtful-chains";

  private final Listing listing;
  private final Optional<Integer> chains;
  private final boolean batches;
  private final List<List<T>> all;

  /**
   * Of pieces in natural order. The listing is told of any that are left out.
   *
   * @param batches whether each holds several configurations
   */
  public Streams(
      List<T> pieces, boolean batches, Listing listing, Settings settings, Progress progress) {
    this.listing = listing;
    this.chains =
        settings
            .find(ImportSettings.CHAINS)
            .filter(unused -> settings.keys().contains(ImportSettings.CHAINS));
    this.batches = batches;
    this.all = pieces.size() == 1 ? List.of(pieces) : sorted(withoutCopies(pieces, progress));
  }

  /** How many pieces each has. */
  public List<Integer> sizes() {
    return all.stream().map(List::size).toList();
  }

  /** One stream after another. */
  public List<T> pieces() {
    return all.stream().flatMap(List::stream).toList();
  }

  /** Tells the user of the streams, if there are several. */
  public Optional<String> note() {
    return Optional.of(all)
        .filter(streams -> streams.size() > 1)
        .map(
            streams ->
                Text.format(
                    "their names or headers tell %d streams apart: %s",
                    streams.size(), described(streams)));
  }

  private String described(List<List<T>> streams) {
    return Text.printable(
        Text.some(
            streams.stream()
                .map(stream -> Names.range(labels(stream).stream().map(listing::shown).toList())),
            streams.size()));
  }

  private static List<String> labels(List<? extends Piece> pieces) {
    return pieces.stream().map(Piece::label).toList();
  }

  /**
   * Of two copies, that in the longer series stays. A field that the next of its series repeats is
   * no copy: an update was rejected, and to drop the repeat would bias every mean.
   */
  private List<T> withoutCopies(List<T> pieces, Progress progress) {
    List<List<T>> series = new ArrayList<>(new Series<>(pieces, chains).all());
    series.sort(Comparator.comparing(one -> -one.size()));
    Copies<T> copies = new Copies<>(pieces);
    Set<T> dropped = new HashSet<>();
    List<T> repeats = new ArrayList<>();
    int done = 0;
    for (List<T> one : series) {
      boolean sequenced = Series.sequences(one) > 1;
      // Equal chains that lie end to end may all have begun from one field.
      boolean endToEnd = series.size() < chains.orElse(1);
      T previous = one.get(0);
      T original = previous;
      for (T piece : one) {
        T twin = copies.twinOf(piece).orElse(piece);
        progress.advance("comparing", ++done, pieces.size());
        boolean repeat =
            !batches
                && (endToEnd || twin.equals(original))
                && isAnotherStep(previous, piece, sequenced);
        if (twin.equals(piece) || repeat) {
          repeats.addAll(twin.equals(piece) ? List.of() : List.of(piece));
          previous = piece;
          original = twin;
        } else {
          T copy = twin.size() < piece.size() ? twin : piece;
          dropped.add(copy);
          listing.leaveOut(copy.label(), "a copy of fields that are counted once");
        }
      }
    }
    if (!repeats.isEmpty()) {
      listing.remark(
          Warning.note(
              "repeated-fields",
              "kept "
                  + listing.listed(labels(repeats))
                  + ", where the chain repeats a field as it does after a rejected update; remove"
                  + " any that is only a copy"));
    }
    return pieces.stream().filter(piece -> !dropped.contains(piece)).toList();
  }

  private static boolean isAnotherStep(Piece a, Piece b, boolean sequenced) {
    return sequenced
        ? !a.stamp().sequence().equals(b.stamp().sequence())
        : Names.series(a.name()).equals(Names.series(b.name())) && !a.name().equals(b.name());
  }

  private List<List<T>> sorted(List<T> pieces) {
    Series<T> series = new Series<>(pieces, chains);
    List<List<T>> streams = series.all().stream().filter(one -> batches || one.size() > 1).toList();
    List<T> strays =
        series.all().stream()
            .filter(one -> !batches && one.size() == 1)
            .map(one -> one.get(0))
            .toList();
    if (series.all().stream().filter(one -> one.size() > 1).count() < 2) {
      if (!strays.isEmpty() && !streams.isEmpty()) {
        listing.remark(
            Warning.note(
                "odd-files",
                "the chain takes in "
                    + listing.listed(labels(strays))
                    + ", unlike the others in name or header; remove any that is no part of it"));
      }
      return checked(List.of(Series.inOrder(pieces)));
    }
    if (chains.isPresent() && chains.get() != streams.size()) {
      Set<T> astray = new HashSet<>(strays);
      if (!streams.stream()
          .flatMap(List::stream)
          .toList()
          .equals(pieces.stream().filter(piece -> !astray.contains(piece)).toList())) {
        listing.remark(
            Warning.doubt(
                DOUBTFUL,
                Text.format(
                    "`chains` is %d, which interleaves what seem to be %d streams: %s; leave it"
                        + " out",
                    chains.get(), streams.size(), described(streams))));
      }
      return List.of(pieces);
    }
    strays.forEach(stray -> listing.leaveOut(stray.label(), "in none of the streams"));
    if (series.isGuessed() && chains.isEmpty()) {
      listing.remark(
          Warning.doubt(
              DOUBTFUL,
              "the names leave open which number counts the configurations; say how many `chains`"
                  + " there are"));
    }
    return checked(streams);
  }

  /** Headers that count, but give two fields one number, are those of several runs. */
  private List<List<T>> checked(List<List<T>> streams) {
    for (List<T> stream : streams) {
      List<T> counted =
          stream.stream().filter(piece -> piece.stamp().sequence().isPresent()).toList();
      List<List<T>> steps = Names.grouped(counted, piece -> piece.stamp().sequence());
      Optional<List<T>> shared = steps.stream().filter(step -> step.size() > 1).findFirst();
      if (steps.size() > 1 && shared.isPresent() && chains.isEmpty()) {
        listing.remark(
            Warning.doubt(
                DOUBTFUL,
                listing.listed(labels(shared.get()))
                    + " state the same sequence number, so several runs may be mixed; give each run"
                    + " as a directory of its own, or insist with `chains`"));
        break;
      }
    }
    return streams;
  }
}
