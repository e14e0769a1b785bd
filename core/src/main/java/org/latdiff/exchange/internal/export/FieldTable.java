package org.latdiff.exchange.internal.export;

import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.latdiff.ensemble.internal.AnnotatedEnsemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Plain;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Spaces;

/** A CSV with a row for each field, which {@code analyze} can read back. */
public final class FieldTable {
  private static final List<String> WEIGHTS = List.of("log_q", "log_weight", "weight");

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
   * After the weights comes the first measurement of each entry of a correlator, unless it is a
   * constant or an earlier correlator gave it.
   */
  public static void write(MeasuredTable measured, Path file) {
    StoredEnsemble ensemble = measured.ensemble();
    List<Observable> primaries =
        measured.scalars().stream()
            .filter(observable -> observable.measurements().size() == 1)
            .toList();
    List<Observable> entries = new ArrayList<>();
    for (Correlator correlator : measured.correlators()) {
      Set<Measurement> given =
          entries.stream()
              .map(entry -> Plain.behind(entry.measurements().get(0)))
              .collect(Collectors.toSet());
      correlator.entries().stream()
          .filter(entry -> !given.contains(Plain.behind(entry.measurements().get(0))))
          .forEach(entries::add);
    }
    entries.removeIf(
        entry -> isConstant(Plain.behind(entry.measurements().get(0)), ensemble.theory()));
    ToIntFunction<Observable> columnOf = each -> measured.measurements().of(each).columns()[0];
    int[] before = primaries.stream().mapToInt(columnOf).toArray();
    int[] after = entries.stream().mapToInt(columnOf).toArray();
    // A chain's density is known only up to a constant.
    int absent = ensemble.isWeighted() ? 0 : ensemble.hasWeights() ? 1 : WEIGHTS.size();
    double logMean = measured.logMeanWeight();
    List<String> header = new ArrayList<>(List.of("replica", "config"));
    primaries.forEach(each -> header.add(heading(ensemble.theory(), each, header)));
    header.addAll(WEIGHTS.subList(absent, WEIGHTS.size()));
    entries.forEach(each -> header.add(heading(ensemble.theory(), each, header)));
    Disk.streamAtomically(
        file,
        bytes -> {
          try (Writer out = new OutputStreamWriter(bytes, StandardCharsets.UTF_8)) {
            out.write(Csv.line(header));
            FieldTable table = new FieldTable(out, ensemble.histories());
            measured.read(
                (row, action, logWeight) -> {
                  double weight = StrictMath.exp(logWeight - logMean);
                  table.add(
                      file,
                      Arrays.stream(before).mapToDouble(column -> row[column]),
                      DoubleStream.of(-action - logWeight, logWeight, weight).skip(absent),
                      Arrays.stream(after).mapToDouble(column -> row[column]));
                });
          }
        });
  }

  /**
   * Such a column would pass for a frozen chain. For a built-in theory, two random fields differ in
   * all that can vary.
   */
  private static boolean isConstant(Measurement measurement, Theory theory) {
    return Registry.isBuiltIn(theory)
        && !(measurement instanceof AnnotatedEnsemble.Given)
        && Double.valueOf(measurement.of(theory, Spaces.probe(theory, 0)))
            .equals(measurement.of(theory, Spaces.probe(theory, 1)));
  }

  /** An observable gives way to the table's own headings, by which readers find the weights. */
  private static String heading(Theory theory, Observable observable, List<String> taken) {
    // The column of a function of means holds the measurement, not the function.
    boolean isMean =
        observable.measurements().size() == 1
            && DoubleStream.of(0.3, 1.7)
                .allMatch(x -> observable.value(theory, new double[] {x}) == x);
    String name = observable.name() + (isMean ? "" : "[0]");
    while (taken.contains(name) || WEIGHTS.contains(name)) {
      name += "_";
    }
    return name;
  }

  private void add(Path file, DoubleStream... parts) {
    if (config == replicas.get(replica)) {
      replica++;
      config = 0;
    }
    StringJoiner line = new StringJoiner(",", replica + "," + config++ + ",", "\n");
    Stream.of(parts).forEach(part -> part.forEach(value -> line.add(Double.toString(value))));
    Disk.writing(file, () -> out.write(line.toString()));
  }
}
