package org.latdiff.variates.internal.links;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.space.internal.Torus;
import org.latdiff.variates.internal.Variates;

/**
 * The variates of links and of angles that need no training. Their potentials are those {@link
 * Shape}s that take away most variance for their cost.
 */
public final class CompactVariates {
  /** A shape with more orientations than this costs more than it gains. */
  private static final int MOST_ORIENTATIONS = 24;

  /** Rectangles, the plaquette squared, and plaquettes that share a link or a corner. */
  private static final List<String> FLAT =
      List.of(
          "xyXY",
          "xxyXXY",
          "xxxyXXXY",
          "xxyyXXYY",
          "xxxyyyXXXYYY",
          "xyXY xyXY",
          "xyxYXyXY",
          "xyyxYXXY");

  /** The chair, the twisted hexagon, and loops of eight and ten links that leave the plane. */
  private static final List<String> BENT =
      List.of("xyzYXZ", "xyzXYZ", "xyzzXYZZ", "xyzYZyXY", "xyzyXYZY", "xyzxYXXZ", "xxyyXXzYYZ");

  /** Products, which cost little if links commute. */
  private static final List<String> COMMUTING =
      List.of(
          "xyXY xyXY xyXY", "xyXY xyXY xyXY xyXY", "xyXY xxyXXY", "xyXY xxyyXXYY", "xxxyyXXXYY");

  /** Harmonics of an angle and of a bond, longer bonds, and products of two bonds. */
  private static final List<String> ON_SITES =
      List.of(
          "+", "++", "+x+", "+x-", "++x--", "+++x---", "+xx-", "+xy-", "+xxx-", "+xxy-", "-x++x-",
          "-x++y-", "+x-y+X-", "+x-y-X+");

  private CompactVariates() {}

  /** Those of a space, unless it has none. Round a short axis, some may be sums of others. */
  public static Optional<Variates> fixed(FieldSpace space) {
    Lattice lattice = space.lattice();
    if (space instanceof Torus.Sites) {
      return of(new TraceAlgebra(GaugeGroup.U1, lattice, 1), ON_SITES.stream());
    }
    if (space instanceof GaugeLinks links) {
      List<String> own = links.group() == GaugeGroup.U1 ? COMMUTING : List.of();
      return of(
          new TraceAlgebra(links.group(), lattice, lattice.dimension()),
          Stream.of(FLAT, BENT, own).flatMap(List::stream));
    }
    return Optional.empty();
  }

  private static Optional<Variates> of(TraceAlgebra algebra, Stream<String> shapes) {
    List<Set<List<Word>>> potentials =
        shapes
            .map(walks -> new Shape(walks).orientations(algebra))
            .filter(products -> !products.isEmpty() && products.size() <= MOST_ORIENTATIONS)
            .distinct()
            .toList();
    return potentials.isEmpty()
        ? Optional.empty()
        : Optional.of(new TraceVariates(algebra, potentials));
  }
}
