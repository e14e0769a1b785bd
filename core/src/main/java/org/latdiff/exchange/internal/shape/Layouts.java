package org.latdiff.exchange.internal.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Text;

/** Finds the readings of a shape that agree with what the user has said. */
public final class Layouts {
  private static final String CONFIGURATION = "configuration";
  private static final String CHAIN = "chain";
  private static final String FIELD = "field";
  private static final int MOST_NAMED = 4;
  private static final List<List<String>> USUAL =
      List.of(List.of(FIELD), List.of(CONFIGURATION, FIELD));
  private static final List<List<String>> ORDERS =
      List.of(
          List.of(FIELD),
          List.of(CONFIGURATION, FIELD),
          List.of(FIELD, CONFIGURATION),
          List.of(CONFIGURATION, CHAIN, FIELD),
          List.of(CHAIN, CONFIGURATION, FIELD),
          List.of(FIELD, CONFIGURATION, CHAIN),
          List.of(FIELD, CHAIN, CONFIGURATION));

  /** These are too rare to make a shape ambiguous, so only the data can speak for them. */
  private static final List<List<String>> RARE =
      List.of(List.of(CONFIGURATION, FIELD, CHAIN), List.of(CHAIN, FIELD, CONFIGURATION));

  private final Theory example;
  private final FieldForms forms;
  private final AxisOrder axisOrder;
  private final Optional<List<Long>> lattice;
  private final Optional<List<String>> order;
  private final Optional<Integer> chains;

  /** For any one theory of the right name. */
  public Layouts(Theory example, Settings settings) {
    this.example = example;
    this.axisOrder = new AxisOrder(settings);
    this.forms = FieldForms.of(Spaces.of(example), settings.find(ImportSettings.DIRECTION_AXIS));
    this.lattice =
        settings.find(TheorySettings.LATTICE).map(given -> NpyHeader.shape(given.extents()));
    this.order = settings.find(ImportSettings.AXES).map(Layouts::parse);
    this.chains =
        settings.find(ImportSettings.CHAINS).filter(unused -> settings.has(ImportSettings.CHAINS));
  }

  private static List<String> parse(String text) {
    List<String> words = List.of(text.strip().split("\\s*,\\s*", -1));
    if (!words.contains(FIELD)
        || !List.of(CONFIGURATION, CHAIN, FIELD).containsAll(words)
        || Set.copyOf(words).size() < words.size()) {
      throw new BadInputException(
          "`axes` is '"
              + text
              + "'; name field, and configuration and chain if the array has them, in its order, as"
              + " in configuration,chain,field");
    }
    return words;
  }

  /**
   * How well a shape suits: 0 not at all, and 2 as it is usually saved.
   *
   * @param alone whether this is the only array, and so holds all the configurations
   */
  public int suitability(List<Long> shape, boolean alone) {
    return !expected(shape, alone).isEmpty() ? 2 : unusual(shape, alone).isEmpty() ? 0 : 1;
  }

  /**
   * The one reading of a shape, or a refusal that names the readings and the settings that decide.
   */
  public Layout only(String label, List<Long> shape, boolean alone) {
    List<Layout> expected = expected(shape, alone);
    List<Layout> unusual = expected.isEmpty() ? unusual(shape, alone) : List.of();
    List<Layout> settled = unusual.stream().filter(layout -> isSettled(layout, shape)).toList();
    List<Layout> readings = expected.isEmpty() ? settled : expected;
    if (readings.size() == 1) {
      return readings.get(0);
    }
    String opening = label + " has the shape " + NpyHeader.tuple(shape) + ", which ";
    List<Layout> open = readings.isEmpty() ? unusual : readings;
    List<Integer> value = forms.value();
    if (value.size() == 1
        && order.isEmpty()
        && lattice.isEmpty()
        && !shape.isEmpty()
        && shape.get(shape.size() - 1) != (long) value.get(0)) {
      throw new BadInputException(
          opening
              + Text.format(
                  "does not end in the %d components of a vector; save it as (N, L0, L1, ...,"
                      + " %1$d), or give `lattice` if it is flattened",
                  value.get(0)));
    }
    throw new BadInputException(
        opening + (open.isEmpty() ? fitsNothing() : choices(open, readings.isEmpty())));
  }

  /**
   * Link angles are taken for two-dimensional if any order of the axes allows that. Their shapes
   * mean the same in every release.
   */
  private Function<List<Long>, List<List<Long>>> latticesFor(List<Long> shape) {
    Function<List<Long>, List<List<Long>>> planar =
        field -> forms.latticesIn(field).stream().filter(extents -> extents.size() == 2).toList();
    boolean angles = forms.links() && forms.value().isEmpty();
    return angles && !readings(shape, order.map(List::of).orElse(ORDERS), planar).isEmpty()
        ? planar
        : forms::latticesIn;
  }

  /** The readings of a shape in which it is usually saved. */
  public List<Layout> expected(List<Long> shape, boolean alone) {
    if (order.isPresent()) {
      return readings(shape, List.of(order.get()), latticesFor(shape)).stream()
          .filter(layout -> chains.isEmpty() || hasTheChains(layout, shape))
          .toList();
    }
    List<Layout> readings =
        readings(shape, USUAL, latticesFor(shape)).stream()
            .filter(layout -> !layout.isFlat())
            .toList();
    // One array is a whole ensemble, and each of many is one configuration, unless nothing else
    // fits.
    List<Layout> usual =
        readings.stream().filter(layout -> (layout.configurationAxis() == 0) == alone).toList();
    boolean doubtful =
        !alone && lattice.isEmpty() && usual.stream().anyMatch(this::hasAnOddFirstAxis);
    return usual.isEmpty() && alone && lattice.isEmpty() && !forms.links()
        ? List.of()
        : usual.isEmpty() || doubtful ? readings : usual;
  }

  /** A long axis before two equal ones may be time, or may count configurations. */
  private boolean hasAnOddFirstAxis(Layout layout) {
    return layout.lattice().dimension() >= 3
        && layout.spans().get(0).equals(List.of(forms.links() ? 1 : 0))
        && layout.lattice().extent(0) != layout.lattice().extent(1);
  }

  private List<Layout> unusual(List<Long> shape, boolean alone) {
    return order.isPresent()
        ? List.of()
        : readings(shape, ORDERS, latticesFor(shape)).stream()
            .filter(layout -> !alone || layout.configurationAxis() >= 0)
            .toList();
  }

  /** An unusual order is never guessed: the user must have given the extents that show it. */
  private boolean isSettled(Layout layout, List<Long> shape) {
    return (lattice.isPresent() || layout.lattice().dimension() == 0)
        && hasTheChains(layout, shape);
  }

  private boolean hasTheChains(Layout layout, List<Long> shape) {
    return layout.chainAxis() < 0
        || chains.filter(count -> count == shape.get(layout.chainAxis()).longValue()).isPresent();
  }

  /**
   * The other readings that the settings leave open, for the data to be held against. Of two axes
   * that might count chains, the shorter is taken.
   */
  public List<Layout> rivals(List<Long> shape, Layout chosen) {
    List<List<String>> orders =
        order.map(List::of).orElse(Stream.concat(ORDERS.stream(), RARE.stream()).toList());
    return readings(shape, orders, this::latticesOrVolumesIn).stream()
        .filter(layout -> !layout.equals(chosen))
        .filter(
            layout ->
                order.isPresent()
                    || layout.chainAxis() < 0
                    || shape.get(layout.chainAxis()) <= shape.get(layout.configurationAxis()))
        .filter(layout -> layout.lattice().volume() <= chosen.lattice().volume())
        .toList();
  }

  /**
   * A single axis may also be all the sites of a lattice in up to four dimensions, with one odd
   * extent.
   */
  private List<List<Long>> latticesOrVolumesIn(List<Long> shape) {
    List<List<Long>> lattices = new ArrayList<>(forms.latticesIn(shape));
    for (List<Long> line :
        forms.latticesIn(shape).stream().filter(one -> one.size() == 1).toList()) {
      long volume = line.get(0);
      for (int equal = 1; equal <= 3; equal++) {
        for (int side = 3; 3 * StrictMath.pow(side, equal) <= Math.min(volume, 1 << 22); side++) {
          long slice = (long) StrictMath.pow(side, equal);
          if (volume % slice == 0) {
            List<Long> sides = Collections.nCopies(equal, (long) side);
            lattices.add(Stream.concat(Stream.of(volume / slice), sides.stream()).toList());
            lattices.add(Stream.concat(sides.stream(), Stream.of(volume / slice)).toList());
          }
        }
      }
    }
    return lattices.stream().distinct().toList();
  }

  private List<Layout> readings(
      List<Long> shape,
      List<List<String>> orders,
      Function<List<Long>, List<List<Long>>> lattices) {
    Set<Layout> readings = new LinkedHashSet<>();
    for (List<String> words : orders) {
      int before = words.indexOf(FIELD);
      int after = words.size() - 1 - before;
      if (before + after > shape.size()) {
        continue;
      }
      List<Long> field = shape.subList(before, shape.size() - after);
      ToIntFunction<String> axis =
          word -> words.indexOf(word) + (words.indexOf(word) > before ? field.size() - 1 : 0);
      for (List<Long> extents :
          lattice.map(List::of).orElseGet(() -> ordered(lattices.apply(field)))) {
        for (List<List<Integer>> form : formsOn(field, extents)) {
          List<List<Integer>> spans =
              new ArrayList<>(Collections.nCopies(before + after, List.of()));
          spans.addAll(before, form);
          allowed(extents)
              .ifPresent(
                  own ->
                      readings.add(
                          new Layout(
                              axis.applyAsInt(CONFIGURATION), axis.applyAsInt(CHAIN), spans, own)));
        }
      }
    }
    return List.copyOf(readings);
  }

  /** From extents in the array's order to those of the ensemble. */
  private List<List<Long>> ordered(List<List<Long>> lattices) {
    return lattices.stream()
        .filter(extents -> axisOrder.allows(extents.size()))
        .map(
            extents ->
                IntStream.range(0, extents.size())
                    .mapToObj(axis -> extents.get(axisOrder.sites(extents.size()).indexOf(axis)))
                    .toList())
        .toList();
  }

  private List<List<List<Integer>>> formsOn(List<Long> field, List<Long> extents) {
    return axisOrder.allows(extents.size())
        ? forms.matching(field, extents, axisOrder.sites(extents.size()))
        : List.of();
  }

  private Optional<Lattice> allowed(List<Long> extents) {
    if (extents.isEmpty() != (example.lattice().dimension() == 0)) {
      return Optional.empty();
    }
    try {
      int[] sizes =
          extents.stream().mapToInt(extent -> (int) Math.min(Integer.MAX_VALUE, extent)).toArray();
      return Optional.of(example.on(Lattice.of(sizes)).lattice());
    } catch (BadInputException notALatticeOfThisTheory) {
      return Optional.empty();
    }
  }

  private String fitsNothing() {
    boolean point = example.lattice().dimension() == 0;
    return Text.format(
        "fits no field of %s%s; %ssave it as (N%s%s%s), within the limits of a lattice",
        example.name(),
        lattice
            .map(
                extents ->
                    extents.stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining("x", " on ", "")))
            .orElse(""),
        axisOrder.isGiven()
            ? "check `site-order`, and that `lattice` has time last, or "
            : order.isPresent()
                ? "check `axes`, `chains` and `lattice`, or "
                : lattice.isEmpty() && !point
                    ? "give `lattice` if its sites are flattened, or "
                    : "",
        forms.links() ? ", directions" : "",
        point ? "," : ", L0, L1, ...",
        forms.value().stream().map(extent -> ", " + extent).collect(Collectors.joining()));
  }

  private String choices(List<Layout> readings, boolean unsettled) {
    long orders = readings.stream().map(Layout::order).distinct().count();
    List<String> settings = new ArrayList<>();
    if (forms.links() && orders < readings.size()) {
      settings.add("`direction-axis` first or last");
    }
    if (lattice.isEmpty()
        && example.lattice().dimension() > 0
        && (unsettled || readings.stream().map(Layout::lattice).distinct().count() > 1)) {
      settings.add("`lattice`");
    }
    if (unsettled && readings.stream().anyMatch(layout -> layout.chainAxis() >= 0)) {
      settings.add("`chains`");
    }
    if (unsettled || orders > 1) {
      settings.add("`axes` such as " + readings.get(0).order());
    }
    return Text.format(
        "could be %s%s; choose with %s",
        readings.stream()
            .limit(MOST_NAMED)
            .map(layout -> layout.describe(forms.links()))
            .collect(Collectors.joining(" or ")),
        readings.size() > MOST_NAMED ? " or others" : "",
        settings.isEmpty() ? "`lattice`" : String.join(", ", settings));
  }
}
