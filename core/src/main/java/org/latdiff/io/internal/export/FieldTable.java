package org.latdiff.io.internal.export;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;

/** A CSV with a row for each field, which {@code analyze} can read back. */
public final class FieldTable {
  private final Writer out;
  private final List<Integer> replicas;
  private int replica;
  private int config;

  private FieldTable(Writer out, List<Integer> replicas) {
    this.out = out;
    this.replicas = replicas;
  }

  /**
   * Derived observables, such as the Binder cumulant, have no value on one field and are left out.
   */
  public static void write(DiskEnsemble ensemble, Path file, int threads) {
    List<Observable> primaries =
        Theories.flattened(ensemble.observables(), ensemble.correlators()).stream()
            .filter(observable -> observable.measurements().size() == 1)
            .toList();
    Measurements measurements = new Measurements(ensemble.theory(), primaries);
    int[] columns =
        primaries.stream().mapToInt(observable -> measurements.columnsOf(observable)[0]).toArray();
    boolean weighted = ensemble.isWeighted();
    double logZ =
        weighted
            ? Summary.of(ensemble, Estimator.REWEIGHTED, List.of(), threads)
                .weights()
                .orElseThrow()
                .logZ()
                .value()
            : 0;
    List<String> header = header(ensemble.theory(), primaries, weighted);
    Disk.streamAtomically(
        file,
        bytes -> {
          try (Writer out = new OutputStreamWriter(bytes, StandardCharsets.UTF_8)) {
            out.write(Csv.line(header));
            FieldTable table = new FieldTable(out, ensemble.histories());
            measurements.scan(
                ensemble,
                threads,
                (row, action, logWeight) -> {
                  DoubleStream weights =
                      weighted
                          ? DoubleStream.of(
                              -action - logWeight, logWeight, StrictMath.exp(logWeight - logZ))
                          : DoubleStream.empty();
                  table.add(
                      DoubleStream.concat(
                          Arrays.stream(columns).mapToDouble(column -> row[column]), weights),
                      file);
                });
          }
        });
  }

  /** An observable gives way to the table's own headings, by which readers find the weights. */
  private static List<String> header(Theory theory, List<Observable> primaries, boolean weighted) {
    List<String> header = new ArrayList<>(List.of("replica", "config"));
    List<String> weights = List.of("log_q", "log_weight", "weight");
    for (Observable observable : primaries) {
      // The column of a function of one mean holds the measurement, not the function.
      boolean isMean =
          DoubleStream.of(0.3, 1.7).allMatch(x -> observable.value(theory, new double[] {x}) == x);
      String name = observable.name() + (isMean ? "" : "[0]");
      while (header.contains(name) || weights.contains(name)) {
        name += "_";
      }
      header.add(name);
    }
    header.addAll(weighted ? weights : List.of());
    return header;
  }

  private void add(DoubleStream values, Path file) {
    if (config == replicas.get(replica)) {
      replica++;
      config = 0;
    }
    try {
      out.write(
          values
              .mapToObj(Double::toString)
              .collect(Collectors.joining(",", replica + "," + config++ + ",", "\n")));
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    }
  }
}
