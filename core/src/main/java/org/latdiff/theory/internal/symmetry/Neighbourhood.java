package org.latdiff.theory.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The sites that an action couples to each site, as a network should tell them apart.
 *
 * @param shells the offsets to them, in classes that the action's symmetries of the lattice relate.
 *     The nearest neighbours are always among them, and come first.
 * @param speeds for each axis, how fast a disturbance spreads along it. Their product is about 1.
 */
public record Neighbourhood(List<List<List<Integer>>> shells, List<Double> speeds) {
  /** Of those beyond the nearest neighbours, only the strongest are kept. */
  private static final int MOST_FURTHER = 6;

  private static final int MOST_OFFSETS = 256;
  private static final double MOST_SPEED = 16;

  private static final Map<Theory, Neighbourhood> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Refuses what no action gives. */
  public Neighbourhood {
    speeds.forEach(speed -> Require.above("the speed along an axis", speed, 0, MOST_SPEED));
    int dimension = speeds.size();
    Require.inRange("the number of shells", shells.size(), 1, 2 * dimension + MOST_FURTHER + 1);
    for (List<List<Integer>> shell : shells) {
      Require.inRange("the size of a shell", shell.size(), 0, MOST_OFFSETS);
      shell.forEach(
          offset -> Require.inRange("the axes of an offset", offset.size(), dimension, dimension));
    }
  }

  /** One shell of nearest neighbours, forward and then backward along each axis. */
  public static Neighbourhood nearest(int dimension) {
    List<List<Integer>> shell =
        IntStream.range(0, 2 * dimension)
            .mapToObj(
                way ->
                    IntStream.range(0, dimension)
                        .mapToObj(axis -> axis == way / 2 ? 1 - way % 2 * 2 : 0)
                        .toList())
            .toList();
    return new Neighbourhood(List.of(shell), Collections.nCopies(dimension, 1.0));
  }

  /** Whether it is that. */
  public boolean isNearest() {
    return equals(nearest(speeds.size()));
  }

  /** Whether these offsets are some of its shells, each one whole. */
  public boolean resolves(List<List<Integer>> offsets) {
    return shells.stream().filter(offsets::containsAll).mapToInt(List::size).sum()
        == offsets.size();
  }

  /** The displacement of each offset of a shell on a lattice, where some may coincide. */
  public int[] displacements(int shell, Lattice lattice) {
    return shells.get(shell).stream().mapToInt(offset -> site(lattice, offset)).toArray();
  }

  static int site(Lattice lattice, List<Integer> offset) {
    int site = 0;
    for (int axis = 0; axis < offset.size(); axis++) {
      site = lattice.step(site, axis, offset.get(axis));
    }
    return site;
  }

  /** That of a theory at its couplings, whatever its extents. */
  public static Neighbourhood of(Theory theory) {
    int dimension = theory.lattice().dimension();
    return Symmetries.areSought(theory) && dimension > 0 && dimension <= 4
        ? KNOWN.computeIfAbsent(theory, Neighbourhood::find)
        : nearest(dimension);
  }

  private static Neighbourhood find(Theory given) {
    int dimension = given.lattice().dimension();
    Theory theory = Trials.small(given);
    Lattice lattice = theory.lattice();
    double[] coupling = couplings(theory);
    List<UnaryOperator<List<Integer>>> turns = turns(theory);
    ToDoubleFunction<List<List<Integer>>> strength =
        shell -> shell.stream().mapToDouble(d -> coupling[site(lattice, d)]).average().orElse(0);
    List<List<List<Integer>>> near = orbits(nearest(dimension).shells().get(0), turns);
    double least = 1e-9 * Arrays.stream(coupling).max().orElseThrow();
    List<List<Integer>> further =
        IntStream.range(1, lattice.volume())
            .filter(site -> coupling[site] > least)
            .mapToObj(site -> offset(lattice, site))
            .filter(offset -> offset.stream().mapToInt(Math::abs).sum() > 1)
            .toList();
    List<List<List<Integer>>> shells = new ArrayList<>(near);
    // A term in the mean of the field couples all sites, and smearing serves that better.
    orbits(further.size() > MOST_OFFSETS ? List.of() : further, turns).stream()
        .sorted(Comparator.comparingDouble(strength).reversed())
        .limit(MOST_FURTHER)
        .sorted(Comparator.comparingInt(shell -> site(lattice, shell.get(0))))
        .forEach(shells::add);
    double[] moments = new double[dimension];
    for (List<List<Integer>> shell : shells) {
      for (int axis = 0; axis < dimension; axis++) {
        int along = axis;
        moments[axis] +=
            strength.applyAsDouble(shell)
                * shell.stream().mapToInt(offset -> offset.get(along) * offset.get(along)).sum();
      }
    }
    return new Neighbourhood(List.copyOf(shells), speeds(moments));
  }

  /** For each site, the mean size of the change in its force as site 0 moves. */
  private static double[] couplings(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    Rng random = Rng.of(0, "neighbourhood", 0);
    int each = space.tangentSize() / theory.lattice().volume();
    double[] sizes = new double[theory.lattice().volume()];
    double[][] forces = new double[2][space.tangentSize()];
    for (int trial = 0; trial < 4; trial++) {
      double[] tangent = new double[space.tangentSize()];
      double[] field = space.cold();
      random.gaussians(tangent);
      space.step(0.3, tangent, field);
      theory.force(field, forces[0]);
      Arrays.setAll(tangent, i -> i < each ? random.sign() : 0);
      space.step(0.01, tangent, field);
      theory.force(field, forces[1]);
      for (int i = each; i < tangent.length; i++) {
        double change = Math.abs(forces[1][i] - forces[0][i]);
        sizes[i / each] += Double.isFinite(change) ? change : 0;
      }
    }
    return sizes;
  }

  /** Those mirror images and exchanges of axes that hold, alone or with the inversion. */
  private static List<UnaryOperator<List<Integer>>> turns(Theory theory) {
    Lattice lattice = theory.lattice();
    Trials trials = new Trials(theory);
    List<UnaryOperator<List<Integer>>> turns = new ArrayList<>();
    for (int a = 0; a < lattice.dimension(); a++) {
      for (int b = a; b < lattice.dimension(); b++) {
        for (int signs = 0; signs < 4 && lattice.extent(a) == lattice.extent(b); signs++) {
          UnaryOperator<List<Integer>> turn = turn(a, b, 1 - signs % 2 * 2, 1 - signs / 2 * 2);
          int[] sources =
              IntStream.range(0, lattice.volume())
                  .map(site -> site(lattice, turn.apply(offset(lattice, site))))
                  .toArray();
          if (trials.holds(Spaces.of(theory).moved(x -> sources[x], axis -> axis).onField())) {
            turns.add(turn);
          }
        }
      }
    }
    return turns;
  }

  /** Exchanges two axes, which may be one, and gives a sign to them and another to the rest. */
  private static UnaryOperator<List<Integer>> turn(int a, int b, int sign, int ofRest) {
    return offset ->
        IntStream.range(0, offset.size())
            .mapToObj(
                axis ->
                    axis == a || axis == b
                        ? sign * offset.get(a + b - axis)
                        : ofRest * offset.get(axis))
            .toList();
  }

  private static List<Integer> offset(Lattice lattice, int site) {
    return IntStream.range(0, lattice.dimension())
        .mapToObj(
            axis -> {
              int x = lattice.coordinate(site, axis);
              return 2 * x > lattice.extent(axis) ? x - lattice.extent(axis) : x;
            })
        .toList();
  }

  /** Each keeps the order in which its offsets were given. */
  private static List<List<List<Integer>>> orbits(
      List<List<Integer>> offsets, List<UnaryOperator<List<Integer>>> turns) {
    List<List<List<Integer>>> orbits = new ArrayList<>();
    Set<List<Integer>> left = new LinkedHashSet<>(offsets);
    while (!left.isEmpty()) {
      List<List<Integer>> orbit = new ArrayList<>(List.of(left.iterator().next()));
      left.remove(orbit.get(0));
      for (int n = 0; n < orbit.size(); n++) {
        List<Integer> offset = orbit.get(n);
        turns.stream().map(turn -> turn.apply(offset)).filter(left::remove).forEach(orbit::add);
      }
      orbits.add(offsets.stream().filter(orbit::contains).toList());
    }
    return orbits;
  }

  /** From the second moments of the couplings, rounded so that equal ones stay equal. */
  private static List<Double> speeds(double[] moments) {
    double most = Arrays.stream(moments).max().orElseThrow();
    double[] logs =
        Arrays.stream(moments)
            .map(moment -> most > 0 ? StrictMath.log(Math.max(moment / most, 1 / MOST_SPEED)) : 0)
            .toArray();
    Sums.centre(logs);
    return Arrays.stream(logs).mapToObj(log -> Math.rint(100 * StrictMath.exp(log)) / 100).toList();
  }
}
