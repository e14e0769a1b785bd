package org.latdiff.cli.internal;

import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.internal.util.Require;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.Settings;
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

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "rk4-gauss or rk4 (default: by network), euler, or euler-maruyama.")
  private @Nullable String solver;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Solver steps (default: the fewest with a small error).")
  private @Nullable Integer steps;

  @Option(
      names = "--trace",
      paramLabel = "NAME",
      description = "ODE: exact (default), or hutchinson, which is approximate.")
  private @Nullable String trace;

  @Option(
      names = "--probes",
      paramLabel = "N",
      description = "hutchinson: Rademacher probes (default: 10).")
  private @Nullable Integer probes;

  @Option(
      names = "--sigma-tilde",
      paramLabel = "X",
      description = "SDE: its noise over the forward noise (default: 1).")
  private @Nullable Double sigmaTilde;

  int count() {
    return Require.positive("n", count);
  }

  /** The theory to sample with a model that was trained on this one. */
  Theory theory(Theory trained) {
    return lattice == null ? trained : TrainedModel.move(trained, Lattice.parse(lattice));
  }

  Settings settings() {
    return SamplingJob.complete(SettingsTable.of(this, SamplingJob.OF_SOLVER));
  }
}
