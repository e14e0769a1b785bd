package org.latdiff.bench;

import static org.latdiff.internal.kernel.Kernels.KERNEL;

import java.util.Collection;
import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the kernel benchmarks and states each as a share of the peak measured in the same run. */
public final class Bench {
  private Bench() {}

  /** Takes no arguments; the flags of this JVM pass on to JMH's forks. */
  public static void main(String[] args) throws RunnerException {
    System.out.println("Java " + Runtime.version().feature() + ", " + KERNEL.description());
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .include(KernelBenchmark.class.getSimpleName())
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run();
    double peak =
        results.stream()
            .filter(result -> result.getPrimaryResult().getLabel().equals("fmaPeak"))
            .findFirst()
            .orElseThrow()
            .getPrimaryResult()
            .getScore();
    System.out.println("kernel                 GFLOP/s   of peak   bytes allocated per GFLOP");
    for (RunResult result : results) {
      double rate = result.getPrimaryResult().getScore();
      var allocated =
          Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"));
      System.out.printf(
          Locale.ROOT,
          "%-16s %6.1f +- %4.1f %8.0f%% %10.0f%n",
          result.getPrimaryResult().getLabel(),
          rate,
          result.getPrimaryResult().getScoreError(),
          100 * rate / peak,
          allocated.getScore() * 1e9);
    }
  }
}
