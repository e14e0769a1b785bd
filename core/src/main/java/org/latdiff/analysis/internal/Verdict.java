package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.ensemble.internal.PilotCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.Theory;

/**
 * The checks that an ensemble's estimates passed, and those that could not be made. The warnings
 * say which failed.
 *
 * @param confirmed whether anything but a model's own draws has a say in it
 */
public record Verdict(List<String> checked, List<String> unchecked, boolean confirmed) {
  /** The same with the checks of any control variates. */
  public Verdict withVariatesOf(Summary summary) {
    boolean passed =
        summary.plain().isPresent()
            && summary.warnings().stream().noneMatch(each -> each.code().equals("variates-misfit"));
    return passed
        ? new Verdict(
            Stream.concat(
                    checked.stream(),
                    Stream.of("the control variates, for their means of zero and their tails"))
                .toList(),
            unchecked,
            confirmed)
        : this;
  }

  /** Of an ensemble alone. */
  public static Verdict of(StoredEnsemble ensemble, List<Warning> warnings) {
    return of(ensemble, warnings, false, Optional.empty());
  }

  /**
   * Of an ensemble that was also held against a Markov chain, and whose model was run on the
   * theory's fields.
   */
  public static Verdict of(
      StoredEnsemble ensemble,
      List<Warning> warnings,
      boolean withChain,
      Optional<String> crossChecked) {
    // Each check has the codes of the doubts by which it fails.
    Map<String, List<String>> checked = new LinkedHashMap<>();
    List<String> unchecked = new ArrayList<>();
    Theory theory = ensemble.theory();
    Provenance.Plan plan = ensemble.provenance().plan();
    boolean chain = ensemble.provenance().isChain() && !(plan instanceof Provenance.Resampled);
    if (ensemble.provenance().isChain()) {
      checked.put(
          "the length of the chains, against tau_int", List.of("too-short", "too-few", "frozen"));
    }
    if (chain && ensemble.histories().size() > 1) {
      checked.put("the agreement between the chains", List.of("replicas-disagree", "unsettled"));
    } else if (chain) {
      unchecked.add("the agreement between chains, since there is only one");
    } else if (plan instanceof SamplingPlan.Sde) {
      unchecked.add("the model's bias, since draws without log q have no weights");
    } else {
      checked.put(
          "the weights, for their effective number and their tail",
          List.of("few-samples", "collapsed-ess", "heavy-tail"));
      checked.put("the solver's error", List.of("solver-error"));
    }
    if (PilotCheck.applies(ensemble.provenance())) {
      checked.put("the chains, against their pilot", List.of(PilotCheck.CODE, "unsettled"));
    }
    if (ensemble.madeFor().isPresent()) {
      checked.put(
          "the reach of the ensemble to these couplings",
          List.of("out-of-reach", "few-samples", "collapsed-ess", "heavy-tail"));
    }
    checked.put(
        "the tail of each observable",
        List.of("rare-fields", "not-finite", "raw-means", "uncorrected"));
    if (plan instanceof SamplingPlan.Flow flow && !theory.symmetries().isEmpty()) {
      if (flow.symmetriesTested()) {
        checked.put("the model, for each symmetry of the theory", List.of("missed-symmetry"));
      } else {
        unchecked.add("the model's symmetries, which were not tested when these fields were drawn");
      }
    }
    boolean solved = ensemble.isWeighted() && theory.exactLogZ().isPresent();
    if (solved || !theory.exactValues().isEmpty()) {
      checked.put(
          theory.exactValues().isEmpty()
              ? "log Z, against its exact value"
              : "the estimates, against the exact solution",
          List.of("disagreement", "raw-means", "uncorrected"));
    }
    if (withChain) {
      checked.put("the estimates, against a Markov chain", List.of("disagreement"));
    }
    crossChecked.ifPresent(
        fields ->
            checked.put(
                "the model, on " + fields,
                List.of("missed-region", "sides-disagree", "not-independent", "few-fields")));
    if (!solved && !chain && crossChecked.isEmpty()) {
      unchecked.add(
          "whether the model misses a region, which its own draws cannot show; run check on an"
              + " ensemble of the theory");
    } else if (!solved && theory.exactValues().isEmpty()) {
      unchecked.add(
          "a sector that every chain misses, since there is no exact solution to compare with");
    }
    List<String> doubts = warnings.stream().filter(Warning::isDoubt).map(Warning::code).toList();
    checked.values().removeIf(codes -> !Collections.disjoint(codes, doubts));
    return new Verdict(
        List.copyOf(checked.keySet()),
        unchecked,
        chain || solved || withChain || crossChecked.isPresent());
  }
}
