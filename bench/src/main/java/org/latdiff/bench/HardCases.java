package org.latdiff.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.analysis.Analysis;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;

/**
 * How often a result is trusted although it is three errors off, where a sample easily misses what
 * decides it.
 */
final class HardCases {
  /** One kind of run, and the true value of the estimate that it tends to get wrong. */
  private record Case(String name, int seeds, Estimate truth, IntFunction<Outcome> run) {}

  private record Outcome(Estimate estimate, boolean trusted) {}

  private HardCases() {}

  private static Outcome of(Analysis analysis, String name) {
    return new Outcome(Objects.requireNonNull(analysis.estimates().get(name)), analysis.trusted());
  }

  /**
   * The susceptibility of φ⁴, carried from κ = 0.45 towards the free field's critical point at ½.
   */
  private static Case shifted(double lambda, double kappa, int size, int seeds) {
    Theory made = Phi4.of(Lattice.of(3, 7), 0.45, lambda);
    Estimate truth =
        lambda == 0
            ? Estimate.of(1 / (2 - 4 * kappa), 0)
            : of(
                    Analysis.of(
                        Hmc.of(Phi4.of(made.lattice(), kappa, lambda)).generate(1 << 18, 0)),
                    "susceptibility")
                .estimate();
    return new Case(
        Text.format("phi4, lambda = %s, %d fields carried to kappa = %s", lambda, size, kappa),
        seeds,
        truth,
        seed ->
            of(
                Analysis.at(Hmc.of(made).generate(size, seed), Map.of("kappa", kappa)),
                "susceptibility"));
  }

  /** A model's draws have no such tail, and give the true value. */
  private static Case pion() {
    Theory theory = Schwinger.of(Lattice.of(8, 8), 2, 0.276);
    return new Case(
        "the pion's C(4) from 512 fields of a chain",
        100,
        Estimate.of(0.543, 0.012),
        seed -> {
          Analysis analysis = Analysis.of(Hmc.of(theory).generate(512, seed));
          return new Outcome(analysis.correlator("pion").entries().get(4), analysis.trusted());
        });
  }

  private static Case flux() {
    Theory theory = U1.of(Lattice.of(4, 4, 4), 5);
    return new Case(
        "the plaquette of U(1) on 4x4x4 at beta = 5, from one chain",
        100,
        of(Analysis.of(Hmc.of(theory).generate(1 << 15, 0)), "plaquette").estimate(),
        seed ->
            of(
                Analysis.of(
                    Hmc.of(theory)
                        .with(Settings.NONE.with(HmcSettings.CHAINS, 1))
                        .generate(512, seed)),
                "plaquette"));
  }

  /** A history whose values have the mean 3 and no variance. */
  private static Case powerLaw(int size) {
    return new Case(
        size + " values with a Pareto tail of shape 2/3",
        400,
        Estimate.of(3, 0),
        seed -> {
          Rng random = Rng.of(seed, "power law", size);
          try {
            Path file = Files.createTempFile("latdiff", ".txt");
            Files.write(
                file,
                Stream.concat(
                        Stream.of("x"),
                        Stream.generate(
                                () -> Double.toString(Math.pow(1 - random.uniform(), -2.0 / 3)))
                            .limit(size))
                    .toList());
            Results results = Workflow.create().analyze(List.of(file), Settings.NONE);
            Files.delete(file);
            return new Outcome(
                Objects.requireNonNull(results.estimates().get("x")), results.trusted());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  static String report() {
    return Stream.<Supplier<Case>>of(
            () -> shifted(0, 0.49, 1024, 200),
            () -> shifted(0, 0.475, 1024, 200),
            () -> shifted(0, 0.47, 1024, 200),
            () -> shifted(0, 0.49, 16_384, 40),
            () -> shifted(0.02, 0.51, 1024, 200),
            HardCases::pion,
            HardCases::flux,
            () -> powerLaw(512),
            () -> powerLaw(8192))
        .map(Supplier::get)
        .map(HardCases::score)
        .collect(Collectors.joining("\n"));
  }

  private static String score(Case hard) {
    List<Outcome> all = IntStream.rangeClosed(1, hard.seeds()).mapToObj(hard.run()).toList();
    List<Outcome> off =
        all.stream()
            .filter(
                each ->
                    Math.abs(each.estimate().value() - hard.truth().value())
                        > 3 * Math.hypot(each.estimate().error(), hard.truth().error()))
            .toList();
    return Text.format(
        "%s (%s): of %d, %d are trusted, %d are three errors off, and %d are both",
        hard.name(),
        hard.truth(),
        all.size(),
        all.stream().filter(Outcome::trusted).count(),
        off.size(),
        off.stream().filter(Outcome::trusted).count());
  }
}
