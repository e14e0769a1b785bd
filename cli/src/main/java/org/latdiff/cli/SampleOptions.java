package org.latdiff.cli;

import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.SamplingSettings;
import org.latdiff.diffusion.internal.Solver;
import org.latdiff.diffusion.internal.Trace;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Text;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import picocli.CommandLine.Option;

/** The flags of sampling, and the [sample] table of a settings file. */
final class SampleOptions {
  @Option(names = "-n", paramLabel = "N", description = "Fields to draw (default: 4096).")
  private int count = 4096;

  @Option(
      names = "--lattice",
      paramLabel = "L0xL1",
      description = "Lattice to sample (default: the model's).")
  private @Nullable String lattice;

  @Option(names = "--solver", paramLabel = "NAME", description = "rk4 (default) or euler.")
  private String solver = "rk4";

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Solver steps (default: the fewest with a small error).")
  private @Nullable Integer steps;

  @Option(names = "--trace", paramLabel = "NAME", description = "The divergence: exact.")
  private String trace = "exact";

  int count() {
    return Require.positive("n", count);
  }

  /** The theory to sample with a model that was trained on this one. */
  Theory theory(Theory trained) {
    return lattice == null ? trained : TrainedModel.move(trained, Lattice.parse(lattice));
  }

  SamplingSettings settings() {
    return new SamplingSettings(
        Text.choice("solver", solver, Solver.class),
        steps,
        Text.choice("trace", trace, Trace.class));
  }
}
