package org.latdiff.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.settings.FreeEnergySettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;

/** A shipped range against thermodynamic integration, each on the whole of one curve of log Z. */
final class Curves {
  private static final int POINTS = 9;
  private static final List<String> QUANTITIES = List.of("log_z", "slope", "curvature");

  private record Side(Results results, double seconds) {
    /** 1 / (error² × seconds), with the mean of error² over the points. */
    double rate(String quantity) {
      return 1
          / seconds
          / results.estimates().entrySet().stream()
              .filter(entry -> entry.getKey().endsWith("/" + quantity))
              .mapToDouble(entry -> Math.pow(entry.getValue().error(), 2))
              .average()
              .orElseThrow();
    }
  }

  private Curves() {}

  static String report() {
    Table table =
        new Table("curves", "", "model", "of", "model's rate", "integration's", "ratio", "seconds");
    race("phi4-range", "kappa", Map.of("lambda", 0.5), 1024, 8192, table);
    race("u1-range", "beta", Map.of(), 512, 1024, table);
    race("o3-range", "beta", Map.of(), 1024, 4096, table);
    return table.markdown();
  }

  private static void race(
      String name,
      String coupling,
      Map<String, Double> fixed,
      int draws,
      int measurements,
      Table table) {
    TrainedModel model = ModelFile.open(Path.of(name)).model();
    List<Double> ends = Objects.requireNonNull(model.range().get(coupling));
    Span.Axis axis = new Span.Axis(coupling, ends.get(0), ends.get(1));
    List<Double> values =
        IntStream.range(0, POINTS).mapToObj(i -> axis.at(i / (POINTS - 1.0))).toList();
    Workflow workflow = Workflow.create().threads(1);
    Settings ofModel = Settings.NONE.with(FreeEnergySettings.AT, fixed);
    Settings ofChains = TheorySettings.of(model.theory()).with(TheorySettings.COUPLINGS, fixed);
    Side drawn =
        timed(
            values,
            draws,
            (own, n) -> workflow.freeEnergy(Path.of(name), coupling, own, ofModel.with(n)));
    Side integrated =
        timed(
            values, measurements, (own, n) -> workflow.freeEnergy(coupling, own, ofChains.with(n)));
    for (String quantity : QUANTITIES) {
      table.add(
          name + (drawn.results.trusted() && integrated.results.trusted() ? "" : ", in doubt"),
          quantity,
          drawn.rate(quantity),
          integrated.rate(quantity),
          drawn.rate(quantity) / integrated.rate(quantity),
          Text.format("%.0f and %.0f", drawn.seconds, integrated.seconds));
    }
  }

  /** All that the step does, tuning and checks included, once a small run has had it compiled. */
  private static Side timed(
      List<Double> values, int count, BiFunction<List<Double>, Settings, Results> step) {
    once(values.subList(0, 1), 256, step);
    return once(values, count, step);
  }

  private static Side once(
      List<Double> values, int count, BiFunction<List<Double>, Settings, Results> step) {
    double start = CpuClock.seconds();
    Results results = step.apply(values, Settings.NONE.with(FreeEnergySettings.N, count));
    return new Side(results, CpuClock.seconds() - start);
  }
}
