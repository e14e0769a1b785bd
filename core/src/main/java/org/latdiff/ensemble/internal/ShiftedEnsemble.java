package org.latdiff.ensemble.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.latdiff.BadInputException;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;

/** The fields of an ensemble, taken as a sample of its theory at other couplings. */
public final class ShiftedEnsemble extends EnsembleView {
  private ShiftedEnsemble(StoredEnsemble source, Theory target) {
    super(source, target);
  }

  /** With these couplings in place of its own, and the others as they are; or a refusal. */
  public static ShiftedEnsemble of(StoredEnsemble source, Map<String, Double> changed) {
    Theory theory = source.theory();
    if (!source.description().hasAction()) {
      throw new BadInputException(
          "the couplings of these fields lie outside latdiff; leave out `at`"
              + (source.isWeighted()
                  ? ", and give S at the other couplings as `action`"
                  : ", since only a model's draws can be carried to another action"));
    }
    Map<String, Double> couplings = new LinkedHashMap<>(theory.couplings());
    couplings.putAll(changed);
    Theories.checkCouplings(theory, couplings);
    if (!source.hasFields()) {
      throw new BadInputException(
          "reweighting to other couplings needs the fields, and this ensemble holds only"
              + " observables; make it again without `no-fields`");
    }
    if (!source.isWeighted() && !source.provenance().isChain()) {
      throw new BadInputException(
          "draws from the reverse SDE have no weights to carry to other couplings; sample again"
              + " without `solver`");
    }
    return new ShiftedEnsemble(source, theory.with(theory.lattice(), couplings));
  }

  @Override
  public Optional<Theory> madeFor() {
    return Optional.of(source.theory());
  }

  @Override
  public boolean hasWeights() {
    return true;
  }

  @Override
  protected double actionAsMade(int index) {
    return source.action(index);
  }
}
