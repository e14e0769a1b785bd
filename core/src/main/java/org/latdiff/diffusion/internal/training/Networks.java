package org.latdiff.diffusion.internal.training;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.ScoreNetwork;

/** One thread's copies of a network, one for each lattice, which serve any couplings. */
final class Networks {
  /** A network, and what holds its weights. */
  record Copy(Parameters parameters, ScoreNetwork network) {}

  private final Architecture architecture;
  private final Supplier<Parameters> fresh;
  private final Map<Lattice, Copy> copies = new HashMap<>();
  private NoiseScale scale = NoiseScale.UNIT;

  Networks(Architecture architecture, Supplier<Parameters> fresh) {
    this.architecture = architecture;
    this.fresh = fresh;
  }

  /** The copy for a process, which it follows until the next call. */
  Copy under(NoiseProcess process) {
    scale = process.scale();
    return copies.computeIfAbsent(
        process.chart().theory().lattice(),
        lattice -> {
          Parameters parameters = fresh.get();
          NoiseScale latest =
              new NoiseScale(
                  () -> scale.dataVariance().getAsDouble(),
                  t -> scale.noiseVariance().applyAsDouble(t));
          return new Copy(
              parameters, architecture.build(process.chart().view(), lattice, latest, parameters));
        });
  }

  /** The same with these weights. */
  Copy under(NoiseProcess process, float[] weights) {
    Copy copy = under(process);
    copy.parameters().load(weights);
    return copy;
  }
}
