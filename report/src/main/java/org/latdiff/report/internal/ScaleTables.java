package org.latdiff.report.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.fit.SingleFit;
import org.latdiff.analysis.internal.spectrum.Confinement;
import org.latdiff.analysis.internal.spectrum.Scales;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.workflow.internal.results.FitText;
import org.latdiff.workflow.internal.results.Words;

/** The fitted masses and the string tensions of some ensembles of one theory. */
record ScaleTables(List<Source> sources) {
  Optional<Table> masses() {
    Table table =
        new Table(
            "masses",
            "The lightest state, from an average of fits over ranges of time and numbers of states."
                + " Its error includes that choice.",
            "ensemble",
            Words.title("mass"),
            "amplitude",
            "best fit",
            "χ²/dof",
            "p");
    for (Source source : sources) {
      Scales scales = source.scales();
      scales
          .soundFit()
          .ifPresent(
              fit -> {
                SingleFit best = fit.best().orElseThrow();
                table.add(
                    source.bestLabel(),
                    fit.mass().estimate(),
                    fit.amplitude().estimate(),
                    FitText.described(best),
                    best.goodness().perDegree(),
                    best.goodness().p());
              });
      scales
          .doubt()
          .ifPresent(
              doubt ->
                  table.add(
                      source.bestLabel(),
                      "",
                      "",
                      "none: " + Commands.withFlags(doubt.text()),
                      "",
                      ""));
    }
    return Optional.of(table).filter(filled -> !filled.rows().isEmpty());
  }

  Optional<Table> confinement() {
    List<Source> gauge =
        sources.stream().filter(source -> source.scales().confinement().isPresent()).toList();
    List<Confinement> found =
        gauge.stream().map(source -> source.scales().confinement().orElseThrow()).toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Table table =
        new Table(
            "string-tension",
            "The Creutz ratios as far as they have a signal, and the string tension if they level"
                + " off.",
            Stream.concat(Stream.of("observable"), gauge.stream().map(Source::label))
                .toArray(String[]::new));
    for (int a = 1; a <= found.get(0).ratios().size(); a++) {
      int place = a - 1;
      add(
          table,
          GaugeObservables.creutzName(a),
          found.stream()
              .map(own -> Optional.of(own.ratios().get(place)).filter(ratio -> ratio.error() > 0))
              .toList());
    }
    add(table, "string_tension", found.stream().map(Confinement::tension).toList());
    return Optional.of(table).filter(filled -> !filled.rows().isEmpty());
  }

  private static void add(Table table, String name, List<Optional<Estimate>> cells) {
    if (cells.stream().anyMatch(Optional::isPresent)) {
      table.add(
          Stream.concat(
                  Stream.of(new Table.Named(name, Words.title(name))),
                  cells.stream().map(cell -> cell.<Object>map(own -> own).orElse("")))
              .toArray());
    }
  }
}
