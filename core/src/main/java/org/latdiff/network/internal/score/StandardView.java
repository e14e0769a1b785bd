package org.latdiff.network.internal.score;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Bonds;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.Harmonics;
import org.latdiff.network.internal.features.JoinedFeatures;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.features.SmearedField;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.symmetry.Neighbourhood;

/** The views that need nothing of a theory but its space and its symmetries. */
public enum StandardView implements FieldView {
  /** Real values, and their smearings. */
  VALUES("real-sites", 1),
  /** Angles, and their differences. */
  ANGLES("angles", 1),
  /** Only the differences of angles, for an action that sees nothing else. */
  DIFFERENCES("relative-angles", 2),
  /** The plaquettes of link angles in two dimensions, which are gauge invariant. */
  CURL("links", 4) {
    @Override
    public int usualDepth(Lattice lattice) {
      return 4;
    }

    @Override
    public ScoreNetwork aroundLocal(Lattice lattice, ScoreNetwork inner) {
      return LinearlyMapped.curlAndTranspose(lattice, inner);
    }

    @Override
    public int paperOutputs() {
      return 2;
    }

    @Override
    public LinearlyMapped aroundPaper(Lattice lattice, ScoreNetwork inner) {
      return LinearlyMapped.ofPlaquettes(lattice, inner);
    }
  };

  private final String word;
  private final int anglesInATerm;

  StandardView(String word, int anglesInATerm) {
    this.word = word;
    this.anglesInATerm = anglesInATerm;
  }

  /** The view that has the theory's symmetries, or a refusal. */
  public static StandardView of(Theory theory) {
    int dimension = theory.lattice().dimension();
    return switch (theory.geometry()) {
      case REAL_SITES -> VALUES;
      case ANGLE_SITES ->
          theory.symmetries().contains(Symmetry.GLOBAL_ROTATION) && dimension > 0
              ? DIFFERENCES
              : ANGLES;
      case VECTOR_SITES, UNIT_VECTOR_SITES ->
          throw new BadInputException("this network takes no vectors; leave out `network`");
      case ANGLE_LINKS, SU2_LINKS, SU3_LINKS -> {
        if (dimension != 2
            || !theory.geometry().isCircle()
            || !theory.symmetries().contains(Symmetry.GAUGE)) {
          throw new BadInputException(
              "a model of links needs two or more dimensions and gauge symmetry, and "
                  + theory.name()
                  + " lacks one; use HMC alone");
        }
        yield CURL;
      }
    };
  }

  @Override
  public Features.Local features(
      Lattice lattice, List<Double> smearings, int harmonics, NoiseScale scale) {
    return switch (this) {
      case VALUES ->
          new SmearedField(lattice, Neighbourhood.nearest(lattice.dimension()), smearings);
      case ANGLES ->
          new JoinedFeatures(
              lattice.volume(),
              new Bonds(lattice, harmonics),
              Harmonics.ofSites(lattice, harmonics));
      case DIFFERENCES -> new Bonds(lattice, harmonics);
      case CURL -> Harmonics.ofCurl(lattice, harmonics);
    };
  }

  @Override
  public String word() {
    return word;
  }

  @Override
  public boolean isPeriodic() {
    return this != VALUES;
  }

  @Override
  public int anglesInATerm() {
    return anglesInATerm;
  }
}
