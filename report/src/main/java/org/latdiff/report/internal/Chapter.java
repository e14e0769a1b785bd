package org.latdiff.report.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.TailCheck;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.internal.results.Words;

/** What a report says of the ensembles of one theory, lattice and couplings. */
record Chapter(Theory theory, List<Source> sources, List<OtherSide> sides) {
  private static final int PICTURES = 3;

  /** Every reason for doubt, from each ensemble alone and from each pair. */
  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      Source one = sources.get(i);
      boolean reference =
          one.isIndependentChain() && !sources.stream().allMatch(Source::isIndependentChain);
      one.summary().warnings().stream()
          .map(warning -> reference ? TailCheck.ofReference(warning) : warning)
          .forEach(warning -> warnings.add(warning.about(one.label())));
      for (Source other : sources.subList(0, i)) {
        Comparison.disagreement(
                other.label(),
                other.summary().comparable(),
                one.label(),
                one.summary().comparable())
            .ifPresent(warnings::add);
      }
    }
    sides.forEach(
        side ->
            Comparison.addNew(
                side.check().warnings(), warning -> warning.about(side.draws().label()), warnings));
    return warnings;
  }

  /**
   * What was checked, and what could not be: of the draws if there are any, and else of the chains.
   */
  Verdict verdict() {
    boolean chains = sources.stream().anyMatch(Source::isIndependentChain);
    List<Verdict> all =
        sources.stream()
            .filter(
                source ->
                    !source.isIndependentChain()
                        || sources.stream().allMatch(Source::isIndependentChain))
            .map(
                source ->
                    Verdict.of(
                            source.ensemble(),
                            warnings(),
                            chains && !source.isIndependentChain(),
                            sides.stream()
                                .filter(side -> side.draws().equals(source))
                                .map(OtherSide::fields)
                                .findAny())
                        .withVariatesOf(source.summary()))
            .toList();
    return new Verdict(
        all.stream().flatMap(own -> own.checked().stream()).distinct().toList(),
        all.stream().flatMap(own -> own.unchecked().stream()).distinct().toList(),
        all.stream().allMatch(Verdict::confirmed));
  }

  Table estimates(int threads) {
    Map<String, Summary> columns = new LinkedHashMap<>();
    for (Source source : sources) {
      boolean weighted = source.ensemble().isWeighted();
      Summary summary = source.summary();
      summary.plain().ifPresent(plain -> columns.put(source.label() + ", improved", summary));
      columns.put(
          source.label() + (weighted ? ", reweighted" : ""), summary.plain().orElse(summary));
      if (weighted) {
        columns.put(
            source.label() + ", raw (biased)",
            Summary.of(source.ensemble(), Estimator.RAW, threads));
      }
    }
    Map<String, Double> exact = theory.exactValues();
    List<String> headings = new ArrayList<>(List.of("observable"));
    headings.addAll(columns.keySet());
    headings.addAll(exact.isEmpty() ? List.of() : List.of("exact"));
    Table table =
        new Table(
            "estimates",
            "One standard error stands in brackets, counted in the last digits."
                + (sources.stream().anyMatch(source -> source.summary().plain().isPresent())
                    ? " Improved estimates come from the same fields, with control variates of mean"
                        + " zero added."
                    : ""),
            headings.toArray(String[]::new));
    for (Observable observable : theory.observables()) {
      if (!columns.values().stream()
          .allMatch(summary -> summary.estimates().containsKey(observable.name()))) {
        continue;
      }
      List<Object> row =
          new ArrayList<>(
              List.of(new Table.Named(observable.name(), Words.title(observable.name()))));
      columns.values().forEach(summary -> row.add(summary.estimate(observable.name())));
      Double truth = exact.get(observable.name());
      row.addAll(
          exact.isEmpty() ? List.of() : List.of(truth == null ? "" : Text.format("%.6f", truth)));
      table.add(row.toArray());
    }
    return table;
  }

  /** The quality of the weights, if there are any. */
  Optional<Table> quality() {
    OptionalDouble exact = theory.exactLogZ();
    String caption =
        "The ESS is the share of the draws that count. A Pareto k above 0.7, or less in a small"
            + " sample, means a heavy tail."
            + (exact.isPresent()
                ? Text.format(" The exact log Z is %.5f.", exact.getAsDouble())
                : "");
    Table table =
        new Table(
            "quality",
            caption,
            "ensemble",
            "draws",
            "ESS",
            "log Z",
            "acceptance",
            "Pareto k",
            "KL",
            "NFE");
    for (Source source : sources) {
      source
          .summary()
          .weights()
          .ifPresent(
              w ->
                  table.add(
                      source.label(),
                      source.summary().size(),
                      w.ess(),
                      w.logZ(),
                      w.acceptance(),
                      w.paretoShape().orElse(Double.NaN),
                      w.kl(),
                      w.evaluations()));
    }
    return Optional.of(table).filter(filled -> filled.shown().size() > 1);
  }

  /** Titled figures, in order. */
  Map<String, Figure> figures(Colours colours) {
    sources.forEach(source -> colours.of(source.label()));
    Map<String, Figure> figures = new LinkedHashMap<>();
    Map<String, DiskEnsemble> ensembles = new LinkedHashMap<>();
    List<Panel> weights = new ArrayList<>();
    List<Panel> actions = new ArrayList<>();
    List<Panel> curves = new ArrayList<>();
    for (Source source : sources) {
      ensembles.put(source.label(), source.ensemble());
      if (source.ensemble().isWeighted() && source.ensemble().size() > 1) {
        Readings draws = new Readings(source.ensemble());
        weights.addAll(Diagnostics.weights(draws.logWeights(), colours.raw(source.label())));
        actions.addAll(Diagnostics.actions(draws, colours.raw(source.label())));
      }
      source
          .model()
          .ifPresent(
              file -> curves.addAll(Diagnostics.training(ModelFile.open(file).model().training())));
    }
    String chain =
        sources.stream()
            .filter(Source::isIndependentChain)
            .map(Source::label)
            .findFirst()
            .orElse("held out");
    sides.forEach(
        side -> weights.add(side.plot(colours.of(side.draws().label()), colours.of(chain))));
    List<Observable> telling =
        Description.of(theory)
            .plugin()
            .plotted(theory, sources.stream().allMatch(source -> source.ensemble().hasFields()));
    figures.put(
        "Weights",
        Figure.of(
            "weights",
            "w = exp(−S)/q. A narrow peak is good; a few weights far above the rest make errors"
                + " unreliable.",
            weights));
    figures.put(
        "The action against the model's",
        Figure.of(
            "actions",
            "The model's effective action is −log q. A perfect model puts every draw on the"
                + " diagonal.",
            actions));
    figures.put(
        "Histograms",
        Figure.of(
            "histograms",
            "Reweighted draws and Markov chains should agree; raw draws need not.",
            telling.stream()
                .map(o -> Diagnostics.histogram(o.name(), o, ensembles, colours))
                .toList()));
    figures.put("Correlators", new CorrelatorPlots(sources, colours).figure(theory));
    figures.put(
        "Autocorrelation",
        Figure.of(
            "autocorrelation",
            "Along the stored fields, after any thinning; for draws, along their Metropolis chain."
                + " τ is the integrated time. Bands are one error, and a constant history is left"
                + " out.",
            telling.stream().map(each -> autocorrelation(each, colours)).toList()));
    figures.put(
        "Training",
        Figure.of(
            "training",
            "Most of the loss is the noise of its own target, so it looks flat while the ESS still"
                + " improves.",
            curves));
    figures.put(
        "Sample fields",
        Figure.of(
            "fields",
            "The first fields, on up to 32 × 32 sites of the first two axes.",
            pictures()));
    figures.values().removeIf(figure -> figure.panels().isEmpty());
    return figures;
  }

  private Plot autocorrelation(Observable observable, Colours colours) {
    Plot plot = Plot.of(observable.name(), "lag t, in stored fields", "ρ(t)");
    for (Source source : sources) {
      List<double[]> chains = new Readings(source.ensemble()).chains(observable);
      int lags = (int) Math.min(400, Math.max(10, 6 * source.summary().largestTauInt()));
      int length = chains.stream().mapToInt(chain -> chain.length).sum();
      plot =
          Diagnostics.autocorrelation(
                  source.label(), colours.of(source.label()), chains, Math.max(10, lags), length)
              .map(plot::with)
              .orElse(plot);
    }
    return plot;
  }

  private List<Panel> pictures() {
    Source first = sources.get(0);
    int count =
        theory.lattice().dimension() == 0 || !first.ensemble().hasFields()
            ? 0
            : Math.min(PICTURES, first.ensemble().size());
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Diagnostics.picture(
                    first.label() + ", field " + i, theory, first.ensemble().field(i)))
        .toList();
  }
}
