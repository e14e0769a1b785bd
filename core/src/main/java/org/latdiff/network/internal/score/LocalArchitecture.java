package org.latdiff.network.internal.score;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.features.SmearedField;
import org.latdiff.network.internal.lanes.LocalNetwork;
import org.latdiff.network.internal.layers.Activation;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import org.latdiff.util.internal.Require;

/**
 * The local equivariant network.
 *
 * @param width channels at each site
 * @param depth residual layers
 * @param siteLayers residual layers after those, which see no neighbours and so widen no light cone
 * @param parity whether and how it is odd, for Z2 or charge conjugation
 * @param smearings heat-kernel times of the extra inputs
 * @param harmonics multiples of the plaquette angle among the inputs, for a gauge field
 * @param neighbourhood the sites that it tells apart, for a real field whose action couples more
 *     than the nearest ones, or those unequally
 */
public record LocalArchitecture(
    int width,
    int depth,
    int siteLayers,
    Parity parity,
    List<Double> smearings,
    int harmonics,
    Optional<Neighbourhood> neighbourhood)
    implements Architecture {
  private static final int HARMONICS = 3;

  /** How a network meets the sign flip. */
  public enum Parity {
    /** It does not. */
    NONE,
    /** It runs on a field and on its mirror image, and takes the odd part. */
    ANTISYMMETRISED,
    /** Its inputs and its activations are odd, and it has no shifts, so one pass will do. */
    ODD_LAYERS,
    /** It starts as odd layers do, and learns shifts for whatever breaks the symmetry. */
    SHIFTED_LAYERS
  }

  /** Refuses values out of range. */
  public LocalArchitecture {
    Require.inRange("width", width, 1, 512);
    Require.inRange("depth", depth, 0, 16);
    Require.inRange("site-layers", siteLayers, 0, 16);
    Require.inRange("harmonics", harmonics, 0, 32);
    Require.inRange("the number of smearings", smearings.size(), 0, 32);
    smearings.forEach(time -> Require.positive("a smearing time", time));
  }

  /** With the usual inputs for training on this lattice. */
  public static LocalArchitecture of(
      FieldView view, Lattice lattice, boolean odd, int width, int depth, int siteLayers) {
    return new LocalArchitecture(
        width,
        depth,
        siteLayers,
        !odd ? Parity.NONE : view.isPeriodic() ? Parity.ANTISYMMETRISED : Parity.ODD_LAYERS,
        view.usualSmearings(lattice),
        view.isPeriodic() ? HARMONICS : 0,
        Optional.empty());
  }

  /** The same for a real field, with no more symmetry than its action has. */
  public LocalArchitecture fitting(boolean shifted, Neighbourhood around) {
    return new LocalArchitecture(
        width,
        depth,
        siteLayers,
        shifted ? Parity.SHIFTED_LAYERS : parity,
        smearings,
        harmonics,
        Optional.of(around).filter(own -> !own.isNearest()));
  }

  /** Whether its units are sigmoids, which are small and quick to polish. */
  public boolean hasSigmoids() {
    return parity == Parity.ODD_LAYERS || parity == Parity.SHIFTED_LAYERS;
  }

  /** The sites that it tells apart in this many dimensions. */
  public Neighbourhood around(int dimension) {
    return neighbourhood.orElseGet(() -> Neighbourhood.nearest(dimension));
  }

  /** Whether it is odd, in either way. */
  public boolean odd() {
    return parity == Parity.ANTISYMMETRISED || parity == Parity.ODD_LAYERS;
  }

  @Override
  public ScoreNetwork build(
      FieldView view, Lattice lattice, NoiseScale scale, Parameters parameters) {
    Neighbourhood around = around(lattice.dimension());
    Features.Local features =
        neighbourhood.isPresent()
            ? new SmearedField(lattice, around, smearings)
            : view.features(lattice, smearings, harmonics, scale);
    LocalNetwork local =
        new LocalNetwork(
            parameters,
            lattice,
            around,
            features,
            switch (parity) {
              case ODD_LAYERS -> Activation.Kind.ODD_SIGMOID;
              case SHIFTED_LAYERS -> Activation.Kind.BIASED_SIGMOID;
              case NONE, ANTISYMMETRISED -> Activation.Kind.SILU;
            },
            width,
            depth,
            siteLayers);
    ScoreNetwork lanes = new OnLanes(local, lattice.volume(), 1);
    ScoreNetwork symmetric =
        parity == Parity.ANTISYMMETRISED
            ? new Antisymmetrised(lanes, lattice.volume(), lattice.volume())
            : lanes;
    return view.aroundLocal(lattice, symmetric);
  }

  @Override
  public Set<Symmetry> symmetries() {
    Set<Symmetry> own =
        EnumSet.of(
            Symmetry.TRANSLATION,
            Symmetry.REFLECTION,
            Symmetry.AXIS_EXCHANGE,
            Symmetry.GLOBAL_ROTATION,
            Symmetry.GAUGE);
    if (odd()) {
      own.add(Symmetry.SIGN_FLIP);
    }
    return own;
  }

  @Override
  public int passes() {
    return parity == Parity.ANTISYMMETRISED ? 2 : 1;
  }

  @Override
  public boolean hasCheapDivergence() {
    return depth == 0;
  }

  @Override
  public int rowsPerSite(boolean training) {
    int layers = training ? 2 * (depth + siteLayers + 1) : depth + siteLayers + 3;
    int further = neighbourhood.map(own -> own.shells().size() - 1).orElse(0);
    return (layers + (training ? further * depth : 0)) * width
        + further
        + 2
        + smearings.size()
        + (harmonics > 0 ? 16 * harmonics + 16 + 8 * smearings.size() : 0)
        + 32;
  }
}
