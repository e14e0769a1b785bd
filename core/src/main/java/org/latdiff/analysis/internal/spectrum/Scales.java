package org.latdiff.analysis.internal.spectrum;

import java.util.Optional;
import java.util.function.Consumer;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.settings.Settings;
import org.latdiff.theory.internal.gauge.GaugeObservables;

/**
 * The mass and the string tension that a run or a report gives unasked. A doubt on either concerns
 * no other number.
 *
 * @param correlator the name of the one that was fitted
 */
public record Scales(
    String correlator, Optional<CorrelatorFit> fit, Optional<Confinement> confinement) {
  /** Takes the table whose means are the estimates, while that is open. */
  public static final class Reader implements Consumer<MeasuredTable> {
    private final MeasuredTable plain;
    private final Optional<EnsembleFit> fit;

    /**
     * It fits the first correlator, unless that runs in space, or there are so many fields that
     * only their stream fits in the heap.
     */
    public Reader(MeasuredTable plain) {
      this.plain = plain;
      this.fit =
          plain.correlators().stream()
              .findFirst()
              .filter(
                  first ->
                      first.entries().size() > 1 && !first.name().equals(GaugeObservables.POLYAKOV))
              .filter(
                  first ->
                      2 * EnsembleFit.bytes(plain.ensemble(), first)
                          < (double) Runtime.getRuntime().maxMemory())
              .map(first -> new EnsembleFit(plain.ensemble(), first.name()));
    }

    @Override
    public void accept(MeasuredTable table) {
      fit.ifPresent(own -> own.accept(table));
    }

    /** Given the summary of that table. */
    public Scales scales(Summary summary) {
      return new Scales(
          fit.map(EnsembleFit::name).orElse(""),
          fit.map(own -> own.fit(summary, Settings.NONE)),
          Confinement.of(plain, Summary.usualEstimator(plain.ensemble())));
    }
  }

  /** The fit, if nothing casts doubt on it. */
  public Optional<CorrelatorFit> soundFit() {
    return fit.filter(own -> Warning.trusted(own.checks()));
  }

  /** Otherwise the first doubt. */
  public Optional<Warning> doubt() {
    return fit.stream().flatMap(own -> own.checks().stream()).filter(Warning::isDoubt).findFirst();
  }
}
