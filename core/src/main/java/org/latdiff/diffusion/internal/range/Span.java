package org.latdiff.diffusion.internal.range;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.TimeBasis;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/**
 * The couplings and volumes that a model covers, with the polynomials in them by which its weights
 * vary. An ordinary model has one point, and the constant as its only polynomial.
 *
 * @param axes the couplings that vary
 * @param lattices those of its training, by rising volume
 * @param degrees for each polynomial, its degree in each axis and then in the log of the volume
 */
public record Span(List<Axis> axes, List<Lattice> lattices, List<List<Integer>> degrees) {
  private static final int MOST_AXES = 2;
  private static final int HIGHEST_DEGREE = 7;
  private static final int HIGHEST_IN_VOLUME = 3;

  /** Products go up to this degree, or to that of the finest axis. */
  private static final int TOTAL_DEGREE = 5;

  /** A coupling and its limits, which belong to the range. */
  public record Axis(String name, double low, double high) {
    /** Refuses limits out of order. */
    public Axis {
      Require.positive("the width of the range of " + name, high - low);
    }

    /** Whether a value lies within the limits. */
    public boolean contains(double value) {
      return value >= low && value <= high;
    }

    /** The value that lies this share of the way from the low limit to the high one. */
    public double at(double share) {
      return Math.max(low, Math.min(high, (1 - share) * low + share * high));
    }

    /** The same on Chebyshev's scale, which crowds at the limits, where polynomials stray most. */
    public double crowded(double share) {
      return at((1 - StrictMath.cos(Math.PI * share)) / 2);
    }

    /**
     * A random value. A ninth of them are each limit itself, or the corners would be seldom met.
     */
    public double random(Rng random) {
      return crowded(Math.max(0, Math.min(1, random.uniform(-1.0 / 7, 8.0 / 7))));
    }

    @Override
    public String toString() {
      return name + " from " + Text.number(low) + " to " + Text.number(high);
    }
  }

  /** Refuses polynomials that do not suit the axes. */
  public Span {
    Require.inRange("the number of couplings that vary", axes.size(), 0, MOST_AXES);
    Require.positive("the number of lattices", lattices.size());
    Require.inRange("the number of polynomials", degrees.size(), 1, 1024);
    for (List<Integer> own : degrees) {
      Require.inRange("the number of degrees", own.size(), axes.size() + 1, axes.size() + 1);
      own.forEach(degree -> Require.inRange("a degree", degree, 0, HIGHEST_DEGREE));
    }
  }

  /** The smallest that holds some theories, with more polynomials the more values they have. */
  public static Span of(List<Theory> theories) {
    List<Axis> axes = new ArrayList<>();
    List<Integer> highest = new ArrayList<>();
    for (String name : theories.get(0).couplings().keySet()) {
      double[] values =
          theories.stream()
              .mapToDouble(theory -> Theories.coupling(theory.couplings(), name) + 0.0)
              .distinct()
              .sorted()
              .toArray();
      if (values.length > 1) {
        axes.add(new Axis(name, values[0], values[values.length - 1]));
        // Polishing needs no data, so it can bend the line between two ensembles.
        highest.add(Math.max(2, Math.min(HIGHEST_DEGREE, values.length - 1)));
      }
    }
    if (axes.size() > MOST_AXES) {
      throw new BadInputException(
          Text.format(
              "a model can cover a range of one or two couplings, and %s all vary; hold some fixed",
              axes.stream().map(Axis::name).collect(Collectors.joining(", "))));
    }
    List<Lattice> lattices =
        theories.stream()
            .map(Theory::lattice)
            .distinct()
            .sorted(Comparator.comparing(Lattice::volume).thenComparing(Lattice::toString))
            .toList();
    int volumes = (int) lattices.stream().map(Lattice::volume).distinct().count();
    highest.add(Math.min(HIGHEST_IN_VOLUME, volumes - 1));
    return new Span(List.copyOf(axes), lattices, products(highest));
  }

  /** By rising total degree, so the constant is the first. */
  private static List<List<Integer>> products(List<Integer> highest) {
    int most = Math.max(TOTAL_DEGREE, Collections.max(highest));
    ToIntFunction<List<Integer>> total = degrees -> degrees.stream().mapToInt(n -> n).sum();
    return grid(highest.stream().map(n -> IntStream.rangeClosed(0, n).boxed().toList()).toList())
        .stream()
        .filter(degrees -> total.applyAsInt(degrees) <= most)
        .sorted(Comparator.comparingInt(total))
        .toList();
  }

  private static <T> List<List<T>> grid(List<List<T>> choices) {
    List<List<T>> grid = List.of(List.of());
    for (List<T> values : choices) {
      grid =
          grid.stream()
              .flatMap(
                  start -> values.stream().map(v -> Stream.concat(start.stream(), Stream.of(v))))
              .map(Stream::toList)
              .toList();
    }
    return grid;
  }

  /** Whether it is that of an ordinary model. */
  public boolean isPoint() {
    return axes.isEmpty() && lattices.size() == 1;
  }

  /** The number of polynomials. */
  public int terms() {
    return degrees.size();
  }

  /** The lattice that is sampled unless the user names another. */
  public Lattice usualLattice() {
    return lattices.get(lattices.size() / 2);
  }

  /** The lattice of its training that is nearest to this one in volume. */
  public Lattice nearest(Lattice lattice) {
    return lattices.contains(lattice)
        ? lattice
        : Collections.min(
            lattices, Comparator.comparing(own -> Math.abs(own.volume() - lattice.volume())));
  }

  /** Some couplings, with a value of its own for each that varies. */
  public Map<String, Double> placed(Map<String, Double> couplings, ToDoubleFunction<Axis> values) {
    Map<String, Double> all = new LinkedHashMap<>(couplings);
    axes.forEach(axis -> all.put(axis.name(), values.applyAsDouble(axis)));
    return all;
  }

  /** The same at each node of a grid, with this many on an axis and the limits among them. */
  public List<Map<String, Double>> nodes(Map<String, Double> couplings, int count) {
    List<Double> shares = IntStream.range(0, count).mapToObj(n -> n / (count - 1.0)).toList();
    return grid(Collections.nCopies(axes.size(), shares)).stream()
        .map(node -> placed(couplings, axis -> axis.crowded(node.get(axes.indexOf(axis)))))
        .toList();
  }

  /** The value of each polynomial. Beyond a limit they stay as they are there. */
  public double[] basis(Map<String, Double> couplings, Lattice lattice) {
    double[][] factors = new double[axes.size() + 1][HIGHEST_DEGREE + 1];
    for (int k = 0; k < axes.size(); k++) {
      Axis axis = axes.get(k);
      double value = Theories.coupling(couplings, axis.name());
      TimeBasis.chebyshev(share(value, axis.low(), axis.high()), 1, factors[k]);
    }
    TimeBasis.chebyshev(
        share(size(lattice), size(lattices.get(0)), size(lattices.get(lattices.size() - 1))),
        1,
        factors[axes.size()]);
    double[] basis = new double[terms()];
    Arrays.fill(basis, 1);
    for (int term = 0; term < basis.length; term++) {
      for (int k = 0; k < factors.length; k++) {
        basis[term] *= factors[k][degrees.get(term).get(k)];
      }
    }
    return basis;
  }

  /** The same for a theory. */
  public double[] basis(Theory theory) {
    return basis(theory.couplings(), theory.lattice());
  }

  /** The largest value of each, which it takes at the upper limits. */
  public double[] largest() {
    return basis(placed(Map.of(), Axis::high), lattices.get(lattices.size() - 1));
  }

  private static double size(Lattice lattice) {
    return StrictMath.log(lattice.volume());
  }

  private static double share(double value, double low, double high) {
    return value <= low ? 0 : value >= high ? 1 : (value - low) / (high - low);
  }

  /**
   * Such as {@code phi4 on 16x16, kappa from 0.4 to 0.68, lambda = 0.5}, given one of its points.
   */
  public String describe(Theory theory) {
    String text = Theories.describe(theory);
    for (Axis axis : axes) {
      String value = Text.number(Theories.coupling(theory.couplings(), axis.name()));
      text = text.replace(", " + axis.name() + " = " + value, ", " + axis);
    }
    return lattices.size() == 1
        ? text
        : text.replace(
            " on " + theory.lattice(),
            " on " + lattices.get(0) + " to " + lattices.get(lattices.size() - 1));
  }
}
