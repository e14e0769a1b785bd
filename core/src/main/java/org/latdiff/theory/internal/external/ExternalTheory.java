package org.latdiff.theory.internal.external;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.gauge.WilsonAction;

/** A theory of which latdiff knows the fields and the symmetries, and not the action. */
public record ExternalTheory(
    Lattice lattice, Geometry geometry, int components, Set<Symmetry> symmetries)
    implements Theory, Registry.OutsideAction {
  /**
   * Refuses what cannot be. Links always have their gauge symmetry, as every network of links does.
   */
  public ExternalTheory {
    Set<Symmetry> all = EnumSet.noneOf(Symmetry.class);
    all.addAll(symmetries);
    boolean links = Spaces.of(geometry, lattice, components).isOnLinks();
    if (links) {
      WilsonAction.check("a theory of links", lattice, 0);
      all.add(Symmetry.GAUGE);
    }
    if ((all.contains(Symmetry.GAUGE) && !links)
        || (all.contains(Symmetry.GLOBAL_ROTATION)
            && geometry != Geometry.ANGLE_SITES
            && !geometry.hasComponents())) {
      throw new BadInputException(
          "the symmetry gauge acts only on links, and global-rotation only on angle-sites and"
              + " vectors; change `symmetries` or `geometry`");
    }
    symmetries = Collections.unmodifiableSet(all);
  }

  /** One whose values are not vectors. */
  public ExternalTheory(Lattice lattice, Geometry geometry, Set<Symmetry> symmetries) {
    this(lattice, geometry, 1, symmetries);
  }

  /** The same fields and symmetries as another theory has. */
  public static ExternalTheory like(Theory theory) {
    return new ExternalTheory(
        theory.lattice(), theory.geometry(), theory.components(), theory.symmetries());
  }

  @Override
  public String name() {
    return "external";
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of();
  }

  @Override
  public double action(double[] field) {
    throw unknown();
  }

  @Override
  public void force(double[] field, double[] out) {
    throw unknown();
  }

  private static BadInputException unknown() {
    return new BadInputException(
        "the action of these fields lies outside latdiff; compute S of each one, and give it to"
            + " measure or check as `action`");
  }

  @Override
  public List<Observable> observables() {
    return List.of(Observable.ACTION_DENSITY);
  }

  @Override
  public Theory with(Lattice other, Map<String, Double> couplings) {
    return new ExternalTheory(other, geometry, components, symmetries);
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
