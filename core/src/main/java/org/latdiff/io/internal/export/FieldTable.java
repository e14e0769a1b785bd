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
        ensemble.theory().observables().stream()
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
    List<String> header = new ArrayList<>(List.of("replica", "config"));
    primaries.forEach(observable -> header.add(observable.name()));
    header.addAll(weighted ? List.of("log_q", "log_weight", "weight") : List.of());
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
                              -action - logWeight, logWeight, Math.exp(logWeight - logZ))
                          : DoubleStream.empty();
                  table.add(
                      DoubleStream.concat(
                          Arrays.stream(columns).mapToDouble(column -> row[column]), weights),
                      file);
                });
          }
        });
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
