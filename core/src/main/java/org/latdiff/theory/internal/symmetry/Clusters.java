package org.latdiff.theory.internal.symmetry;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.RealSites;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Move;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;

/**
 * Wolff's clusters for any action on sites. They grow as if the action were −Σ J h h′, with h the
 * height above a mirror and J the action's second derivatives, and Metropolis makes up for the
 * rest. So they pass always where the hopping is bilinear and the mirror a symmetry, and mostly
 * with a weak source. They remove the domain walls into which a hot start freezes.
 */
final class Clusters implements Move {
  /** Fixed, since a count that depended on the clusters' sizes would bias the chain. */
  private static final int CLUSTERS = 2;

  private static final double STEP = 1e-5;

  private record Bond(List<Integer> offset, double coupling) {}

  private final Theory theory;
  private final Function<RandomStream, Mirror> mirrors;
  private final List<Bond> bonds;

  // Made at the first move, as many only ask for the name.
  private int[][] neighbours = new int[0][];
  private int[] members = new int[0];
  private boolean[] joined = new boolean[0];

  private Clusters(Theory theory, Function<RandomStream, Mirror> mirrors, List<Bond> bonds) {
    this.theory = theory;
    this.mirrors = mirrors;
    this.bonds = bonds;
  }

  /** None for a real field of one well that has no mirror image, or if no sites are coupled. */
  static Optional<Move> of(Theory theory) {
    if (Spaces.of(theory) instanceof VectorSites vectors) {
      return of(theory, 1, random -> Mirror.OfVectors.random(vectors, random));
    }
    List<Wells.Well> wells = Wells.of(theory).all();
    if (theory.geometry() == Geometry.ANGLE_SITES) {
      return of(
          theory,
          0,
          random ->
              new Mirror.OfAngles(
                  wells.isEmpty()
                      ? Math.PI * random.uniform()
                      : (wells.get(0).place() + wells.get(random.below(wells.size())).place())
                          / 2));
    }
    boolean flips = theory.symmetries().contains(Symmetry.SIGN_FLIP);
    if (!(Spaces.of(theory) instanceof RealSites) || (!flips && wells.size() < 2)) {
      return Optional.empty();
    }
    double centre = flips ? 0 : (wells.get(0).place() + wells.get(1).place()) / 2;
    return of(theory, centre, random -> new Mirror.OfNumbers(centre));
  }

  /** With the couplings that the action has at a multiple of the cold field. */
  static Optional<Move> of(Theory theory, double uniform, Function<RandomStream, Mirror> mirrors) {
    List<Bond> bonds = bonds(theory, uniform);
    return bonds.isEmpty() ? Optional.empty() : Optional.of(new Clusters(theory, mirrors, bonds));
  }

  /**
   * From the response of an ordered field of some size to the last component at one site. Opposite
   * offsets get the very same coupling, on which detailed balance rests.
   */
  private static List<Bond> bonds(Theory given, double uniform) {
    Theory theory = Trials.small(given);
    FieldSpace space = Spaces.of(theory);
    int last = space.size() / theory.lattice().volume() - 1;
    double[][] forces = new double[2][space.size()];
    double[] field = Symmetries.mapped(space.cold(), uniform, 0);
    theory.force(field, forces[0]);
    field[last] += STEP;
    theory.force(field, forces[1]);
    Sums.addScaled(-1, forces[0], forces[1]);
    Map<List<Integer>, Bond> bonds = new LinkedHashMap<>();
    for (List<List<Integer>> shell : Neighbourhood.of(given).shells()) {
      for (List<Integer> offset : shell) {
        int site = Neighbourhood.site(theory.lattice(), offset);
        double coupling = forces[1][site * (last + 1) + last] / STEP;
        if (site != 0 && Math.abs(coupling) > 1e-4 && Double.isFinite(coupling)) {
          for (List<Integer> way : List.of(offset, offset.stream().map(x -> -x).toList())) {
            bonds.putIfAbsent(way, new Bond(way, coupling));
          }
        }
      }
    }
    return List.copyOf(bonds.values());
  }

  @Override
  public String name() {
    return "clusters";
  }

  @Override
  public void apply(double[] field, RandomStream random) {
    if (members.length == 0) {
      allocate(theory.lattice());
    }
    double action = theory.action(field);
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      Mirror mirror = mirrors.apply(random);
      int size = grow(mirror, field, random);
      double paid = costOfBorder(mirror, field, size);
      double[] image = field.clone();
      for (int i = 0; i < size; i++) {
        mirror.reflect(image, members[i]);
        joined[members[i]] = false;
      }
      double after = theory.action(image);
      if (random.accepts(action - after + paid)) {
        System.arraycopy(image, 0, field, 0, field.length);
        action = after;
      }
    }
  }

  private void allocate(Lattice lattice) {
    members = new int[lattice.volume()];
    joined = new boolean[lattice.volume()];
    neighbours =
        bonds.stream()
            .map(bond -> Neighbourhood.site(lattice, bond.offset()))
            .map(
                d -> IntStream.range(0, members.length).map(x -> lattice.translate(x, d)).toArray())
            .toArray(int[][]::new);
  }

  /** A bond holds with probability 1 − exp(−2 J h h′), where that is positive. */
  private int grow(Mirror mirror, double[] field, RandomStream random) {
    members[0] = random.below(members.length);
    joined[members[0]] = true;
    int size = 1;
    for (int i = 0; i < size; i++) {
      double height = mirror.height(field, members[i]);
      for (int way = 0; way < neighbours.length; way++) {
        int y = neighbours[way][members[i]];
        double bond = joined[y] ? 0 : cost(way, height, mirror.height(field, y));
        if (bond > 0 && !random.accepts(-bond)) {
          joined[y] = true;
          members[size++] = y;
        }
      }
    }
    return size;
  }

  /** The part of the change in the action that the cluster's growth has already weighed. */
  private double costOfBorder(Mirror mirror, double[] field, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      for (int way = 0; way < neighbours.length; way++) {
        int y = neighbours[way][members[i]];
        sum += joined[y] ? 0 : cost(way, mirror.height(field, members[i]), mirror.height(field, y));
      }
    }
    return sum;
  }

  private double cost(int way, double height, double other) {
    return 2 * bonds.get(way).coupling() * height * other;
  }
}
