package org.latdiff.exchange.internal.export;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What each field adds to some estimates, to first order. The noise of any function of them follows
 * from the same combination of their series.
 *
 * @param source names the random numbers; the series of one source line up field by field
 * @param replicas the lengths of the chains, which lie end to end
 * @param series by name, each with its estimate as its mean
 * @param effective the number of samples that independent draws are worth; empty for chains
 * @param whole whether the estimates have no error beside that of their series
 */
public record Fluctuations(
    String source,
    List<Integer> replicas,
    Map<String, double[]> series,
    OptionalDouble effective,
    boolean whole) {
  /**
   * Of every observable of a table, log Z or its change if there are weights, and the entries of
   * the correlators.
   *
   * @param digest of the files that hold the ensemble
   */
  public static Fluctuations of(MeasuredTable table, String digest) {
    StoredEnsemble ensemble = table.ensemble();
    Require.heap(
        "the fluctuations of " + ensemble.size() + " fields",
        8.0 * ensemble.size() * (table.observables().size() + table.measurements().count()));
    ChainHistory history = table.history();
    double logZ = table.logMeanWeight();
    double[] weights = table.weights();
    Map<String, double[]> series = new LinkedHashMap<>();
    Consumer<Observable> add =
        each -> series.put(each.name(), history.linearised(table.measurements().of(each), weights));
    table.scalars().forEach(add);
    nameOfLogZ(ensemble)
        .ifPresent(
            name ->
                series.put(
                    name, Arrays.stream(weights).map(weight -> logZ + weight - 1).toArray()));
    table.correlators().forEach(correlator -> correlator.entries().forEach(add));
    return new Fluctuations(
        source(ensemble, digest),
        ensemble.histories(),
        series,
        ensemble.provenance().isChain()
            ? OptionalDouble.empty()
            : OptionalDouble.of(
                WeightedSums.of(Arrays.stream(table.logWeights())).effectiveCount()),
        false);
  }

  /** What the logarithm of the mean weight is called, if there are weights. */
  public static Optional<String> nameOfLogZ(StoredEnsemble ensemble) {
    return Optional.of(ensemble.isWeighted() ? "log_z" : ChainShift.NAME)
        .filter(name -> ensemble.hasWeights());
  }

  /** One seed gives the same noise at any couplings, so the name stands for the random numbers. */
  private static String source(StoredEnsemble ensemble, String digest) {
    Provenance made = ensemble.provenance();
    String source = digest;
    if (made.plan() instanceof HmcPlan) {
      source = "chains " + made.seed() + " " + made.replicas();
    } else if (made.plan() instanceof SamplingPlan || made.plan() instanceof Provenance.Resampled) {
      source = "draws " + made.seed();
    }
    return ensemble.theory().name().replace('|', '-')
        + "-"
        + Disk.digest(source.getBytes(StandardCharsets.UTF_8)).substring(0, 8);
  }

  /** The same, in a map of its own that more series can join. */
  public Fluctuations copy() {
    return new Fluctuations(source, replicas, new LinkedHashMap<>(series), effective, whole);
  }

  /** One series less its mean. */
  public double[] deviations(String name) {
    double[] deviations = Objects.requireNonNull(series.get(name)).clone();
    Sums.centre(deviations);
    return deviations;
  }

  /**
   * Saves the series as .npy, with a row for each field, and adds to the JSON of these estimates
   * what a reader needs beside that file.
   */
  public void save(Path file, Map<String, Estimate> estimates, ObjectNode json) {
    json.set("fluctuations", describe(estimates));
    int rows = replicas.stream().mapToInt(length -> length).sum();
    ByteBuffer row = ByteBuffer.allocate(8 * series.size()).order(ByteOrder.LITTLE_ENDIAN);
    Disk.streamAtomically(
        file,
        out -> {
          out.write(NpyHeader.encode("<f8", NpyHeader.shape(rows, series.size())));
          for (int index = 0; index < rows; index++) {
            row.clear();
            for (double[] each : series.values()) {
              row.putDouble(each[index]);
            }
            out.write(row.array());
          }
        });
  }

  private ObjectNode describe(Map<String, Estimate> estimates) {
    ObjectNode node = Json.object().put("source", source);
    node.set("replicas", Json.tree(replicas)).set("names", Json.tree(List.copyOf(series.keySet())));
    effective.ifPresent(count -> node.put("effective", Double.isFinite(count) ? count : 0));
    ArrayNode rest = node.putArray("unseen");
    series
        .keySet()
        .forEach(name -> rest.add(unseen(name, Objects.requireNonNull(estimates.get(name)))));
    return node;
  }

  /**
   * The part of an estimate's error that its series does not show, such as the solver's share in
   * log Z, or the rounding of variates.
   */
  public double unseen(String name, Estimate estimate) {
    if (whole) {
      return 0;
    }
    double seen = analyse(Objects.requireNonNull(series.get(name))).estimate().error();
    return estimate.error() > seen * (1 + 1e-6)
        ? Math.sqrt(estimate.error() * estimate.error() - seen * seen)
        : 0;
  }

  /** The mean of any series on these fields, with its error. */
  public GammaMethod.Result analyse(double[] values) {
    if (effective.isEmpty()) {
      return new ChainHistory(0, replicas).analyseWithSlowModes(values);
    }
    double[] deviations = values.clone();
    Sums.centre(deviations);
    double bessel = effective.getAsDouble() / (effective.getAsDouble() - 1);
    double error = Math.sqrt(bessel * Sums.dot(deviations, deviations)) / values.length;
    return new GammaMethod.Result(Estimate.of(Sums.mean(values), error), Set.of(), false, 1);
  }
}
