package org.latdiff.exchange.internal.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Text;

/**
 * The order in which an array has the lattice's axes, and the directions of its links. An ensemble
 * has both as x, y, z and then t.
 */
public final class AxisOrder {
  private static final int MOST_LETTERS = 4;

  /** For each place in the array, the axis of the ensemble. */
  private final Optional<List<Integer>> sites;

  private final Optional<List<Integer>> directions;
  private final boolean swapped;

  /** As the user states them, or a refusal. */
  public AxisOrder(Settings settings) {
    this.sites = parse(settings, ImportSettings.SITE_ORDER);
    this.directions = parse(settings, ImportSettings.DIRECTION_ORDER);
    this.swapped = settings.get(ImportSettings.SWAP_DIRECTIONS);
    if (directions.isPresent() && swapped) {
      throw new BadInputException(
          "`direction-order` says all that `swap-directions` does; give only one of them");
    }
    if (directions.isPresent() && !allows(directions.get().size())) {
      throw new BadInputException(
          "`site-order` and `direction-order` name different axes; give both the same letters");
    }
  }

  private static String letters(int dimension) {
    return "xyz".substring(0, dimension - 1) + "t";
  }

  private static Optional<List<Integer>> parse(Settings settings, Setting<String> setting) {
    return settings
        .find(setting)
        .map(
            text -> {
              String given = text.replaceAll("[,\\s]", "").toLowerCase(Locale.ROOT);
              String own = letters(Math.max(1, Math.min(MOST_LETTERS, given.length())));
              List<Integer> axes = given.chars().map(own::indexOf).boxed().toList();
              if (!axes.stream().sorted().toList().equals(inOrder(own.length()))) {
                throw new BadInputException(
                    Text.format(
                        "`%s` is '%s'; give the letters of xt, xyt or xyzt in the array's order, as"
                            + " in tzyx",
                        setting, text));
              }
              return axes;
            });
  }

  private static List<Integer> inOrder(int dimension) {
    return IntStream.range(0, dimension).boxed().toList();
  }

  boolean isGiven() {
    return sites.isPresent() || directions.isPresent();
  }

  boolean allows(int dimension) {
    return Stream.concat(sites.stream(), directions.stream())
        .allMatch(axes -> axes.size() == dimension);
  }

  /** For each of the array's axes of sites, the axis of the ensemble. */
  List<Integer> sites(int dimension) {
    return sites.orElse(inOrder(dimension));
  }

  /** For each direction of the ensemble, its index in the array. */
  public int[] directions(int dimension) {
    List<Integer> axes = new ArrayList<>(directions.orElse(sites(dimension)));
    if (swapped) {
      Collections.reverse(axes);
    }
    return IntStream.range(0, dimension).map(axes::indexOf).toArray();
  }

  /**
   * No action of a pure gauge or scalar theory can tell which axis is time. Directions that run
   * backwards are a sign that it comes first, and so is a first extent unlike all the others.
   */
  public Optional<Warning> doubt(Lattice lattice, boolean links) {
    int dimension = lattice.dimension();
    if (sites.isPresent() || dimension < 2 || dimension > MOST_LETTERS) {
      return Optional.empty();
    }
    boolean oddFirst =
        IntStream.range(1, dimension).allMatch(axis -> lattice.extent(axis) == lattice.extent(1))
            && lattice.extent(0) != lattice.extent(1);
    boolean reordered = directions(dimension)[dimension - 1] != dimension - 1;
    if (dimension == 2 ? !(oddFirst && reordered) : !(oddFirst || reordered)) {
      return Optional.empty();
    }
    String own = letters(dimension);
    return Optional.of(
        Warning.doubt(
            "doubtful-time",
            Text.format(
                "time may come first in the array, but loops and correlators run along the last"
                    + " axis of %s; import again with the array's `site-order`, such as %s%s, or"
                    + " with `site-order` %s to insist",
                lattice,
                new StringBuilder(own).reverse(),
                links && !swapped ? " (and its `direction-order`, such as " + own + ")" : "",
                own)));
  }
}
