package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.Theory;

/**
 * What was checked of an ensemble's estimates, and what could not be. The warnings say what failed.
 *
 * @param confirmed whether anything but a model's own draws has a say in it
 */
public record Verdict(List<String> checked, List<String> unchecked, boolean confirmed) {
  /** Of an ensemble alone. */
  public static Verdict of(StoredEnsemble ensemble) {
    return of(ensemble, false, Optional.empty());
  }

  /**
   * Of an ensemble that was also held against a Markov chain, and whose model was run on the
   * theory's fields.
   */
  public static Verdict of(
      StoredEnsemble ensemble, boolean withChain, Optional<String> crossChecked) {
    List<String> checked = new ArrayList<>();
    List<String> unchecked = new ArrayList<>();
    Theory theory = ensemble.theory();
    Provenance.Plan plan = ensemble.provenance().plan();
    boolean chain = ensemble.provenance().isChain() && !(plan instanceof Provenance.Resampled);
    if (ensemble.provenance().isChain()) {
      checked.add("the length of the chains, against tau_int");
    }
    if (chain) {
      (ensemble.histories().size() > 1 ? checked : unchecked)
          .add(
              ensemble.histories().size() > 1
                  ? "the agreement between the chains"
                  : "the agreement between chains, since there is only one");
    } else if (plan instanceof SamplingPlan.Sde) {
      unchecked.add("the model's bias, since draws without log q have no weights");
    } else {
      checked.add("the weights, for their effective number and their tail");
      checked.add("the solver's error");
    }
    if (plan instanceof SamplingPlan.Flow flow && !theory.symmetries().isEmpty()) {
      (flow.symmetriesTested() ? checked : unchecked)
          .add(
              flow.symmetriesTested()
                  ? "the model, for each symmetry of the theory"
                  : "the model's symmetries, which were not tested when these fields were drawn");
    }
    boolean solved = ensemble.isWeighted() && theory.exactLogZ().isPresent();
    if (solved || !theory.exactValues().isEmpty()) {
      checked.add(
          theory.exactValues().isEmpty()
              ? "log Z, against its exact value"
              : "the estimates, against the exact solution");
    }
    if (withChain) {
      checked.add("the estimates, against a Markov chain");
    }
    crossChecked.ifPresent(fields -> checked.add("the model, on " + fields));
    if (!solved && !chain && crossChecked.isEmpty()) {
      unchecked.add(
          "whether the model misses a region, which its own draws cannot show; run check on an"
              + " ensemble of the theory");
    } else if (!solved && theory.exactValues().isEmpty()) {
      unchecked.add(
          "a sector that every chain misses, since there is no exact solution to compare with");
    }
    return new Verdict(
        checked, unchecked, chain || solved || withChain || crossChecked.isPresent());
  }
}
