package org.latdiff.theories.internal.schwinger;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.latdiff.diffusion.internal.PlaquetteChart;
import org.latdiff.diffusion.internal.planar.InverseLaplacian;
import org.latdiff.space.internal.Curl;
import org.latdiff.space.internal.RealSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Example;

/**
 * The force on the plaquettes of training fields, Δ⁻¹ curl F. Each costs a propagator and is asked
 * for hundreds of times, so it is kept.
 */
final class KeptForces implements PlaquetteChart.PlaquetteForce {
  private final Theory theory;
  private final InverseLaplacian inverseLaplacian;

  /** By a hash of 64 bits, which two of a million fields share once in 10⁷ runs. */
  private final Map<Long, float[]> kept = new ConcurrentHashMap<>();

  KeptForces(Theory theory) {
    this.theory = theory;
    this.inverseLaplacian = new InverseLaplacian(theory.lattice());
  }

  @Override
  public void of(Example example, double[] plaquettes, double[] out) {
    double[] links = example.field();
    long hash = 0;
    for (double angle : links) {
      hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(angle), 29) * 0x9E3779B97F4A7C15L;
    }
    float[] force = kept.computeIfAbsent(hash, unused -> compute(links));
    Arrays.setAll(out, i -> force[i]);
  }

  private float[] compute(double[] links) {
    double[] onLinks = new double[links.length];
    theory.force(links, onLinks);
    return new RealSites(theory.lattice())
        .stored(inverseLaplacian.apply(Curl.of(theory.lattice(), onLinks)));
  }
}
