package org.latdiff.bench;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.util.internal.Text;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The kernels under JMH, and the whole sampler, as shares of a loop of fused multiply-adds. */
final class PeakShare {
  private PeakShare() {}

  private static Collection<RunResult> run(String pattern) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(KernelBenchmark.class.getSimpleName() + pattern)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .run();
  }

  /** In GFLOP/s. */
  static double peak() throws RunnerException {
    return run(".fmaPeak").iterator().next().getPrimaryResult().getScore();
  }

  static String report() throws RunnerException {
    Collection<RunResult> results = run("");
    double peak =
        results.stream()
            .filter(result -> result.getPrimaryResult().getLabel().equals("fmaPeak"))
            .findFirst()
            .orElseThrow()
            .getPrimaryResult()
            .getScore();
    StringJoiner text = new StringJoiner("\n");
    for (RunResult result : results) {
      double rate = result.getPrimaryResult().getScore();
      double allocated =
          Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
      text.add(
          Text.format(
              "%-16s %6.1f GFLOP/s %4.0f%% of peak, %.0f bytes allocated per GFLOP",
              result.getPrimaryResult().getLabel(), rate, 100 * rate / peak, allocated * 1e9));
    }
    for (String name : List.of("phi4-16", "phi4-8")) {
      TrainedModel model = Rates.shipped(name);
      SamplingJob job = Rates.usualJob(model);
      LocalArchitecture local = (LocalArchitecture) model.architecture();
      double sites =
          Rates.draws(job, 1)
              * ((SamplingPlan) job.provenance().plan()).steps()
              * model.theory().lattice().volume()
              * local.passes()
              / 1e9;
      text.add(
          Text.format(
              "sampler, %s (width %d): %.0f%% of peak; %.0f%% in its matrix products alone",
              name,
              local.width(),
              100 * sites * (products(local) + rest(local, model.theory().lattice())) / peak,
              100 * sites * products(local) / peak));
    }
    return text.toString();
  }

  /** The sites of the light cone after each layer that sees neighbours, in two dimensions. */
  private static int coneSites(int depth) {
    return IntStream.range(0, depth).map(radius -> 2 * radius * (radius + 1) + 1).sum();
  }

  /** Operations at one site in a step of rk4-gauss, which is four forward passes and one trace. */
  private static double products(LocalArchitecture local) {
    int w = local.width();
    double forward =
        w * (2 + local.smearings().size() + w * (2 * local.depth() + local.siteLayers()) + 1);
    double trace = w * (w * (2 * coneSites(local.depth()) + local.siteLayers()) + 1);
    return 2 * (4 * forward + trace);
  }

  /** Neighbour sums, activations and smearings. An exponential or a division counts as one. */
  private static double rest(LocalArchitecture local, Lattice lattice) {
    int layers = 1 + local.depth() + local.siteLayers();
    double taps =
        local.smearings().stream()
            .mapToDouble(
                time -> Math.min(lattice.extent(0), 1 + 2 * Math.ceil(4 * Math.sqrt(2 * time))))
            .sum();
    double forward = local.width() * (6.0 * layers + 4 * local.depth()) + 4 * taps;
    double trace =
        local.width()
            * (4.0 * layers
                + 5 * coneSites(local.depth())
                + coneSites(local.depth() + 1)
                + 2 * local.siteLayers());
    return 4 * forward + trace;
  }
}
