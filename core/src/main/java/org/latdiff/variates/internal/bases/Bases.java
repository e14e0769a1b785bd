package org.latdiff.variates.internal.bases;

import java.util.function.Supplier;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.space.internal.RealSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.spins.Spins;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.links.CompactVariates;
import org.latdiff.variates.internal.links.LinkHeads;
import org.latdiff.variates.internal.sites.SiteVariates;
import org.latdiff.variates.internal.spins.SpinVariates;

/** The variates that suit some fields. */
public final class Bases {
  private Bases() {}

  /** Those that need no training; or a refusal. */
  public static Supplier<Variates> fixed(StoredEnsemble fields) {
    requireForces(fields);
    if (!hasFixed(fields)) {
      throw unsuited(fields.theory());
    }
    FieldSpace space = fields.description().space();
    return () ->
        space instanceof RealSites
            ? SiteVariates.fixed(fields)
            : Spins.suits(space)
                ? SpinVariates.fixed(fields)
                : CompactVariates.fixed(space).orElseThrow();
  }

  /** Whether fields of this kind have any. */
  public static boolean hasFixed(StoredEnsemble fields) {
    FieldSpace space = fields.description().space();
    return space instanceof RealSites
        || Spins.suits(space)
        || CompactVariates.fixed(space).isPresent();
  }

  /** Those of a trained network, on fields at its couplings and of any extents; or a refusal. */
  public static Supplier<Variates> learned(StoredEnsemble fields, TrainedHeads heads) {
    requireForces(fields);
    Theory theory = fields.theory();
    if (!theory.name().equals(heads.theory().name())
        || theory.lattice().dimension() != heads.theory().lattice().dimension()
        || !Theories.same(heads.theory().on(theory.lattice()), theory)) {
      throw new BadInputException(
          Text.format(
              "the estimator is for %s, and these fields are of %s; only the extents may differ, so"
                  + " train another with improve",
              Theories.describe(heads.theory()), Theories.describeAgainst(theory, heads.theory())));
    }
    return () -> {
      Parameters parameters = new Parameters(false);
      Variates variates = network(fields, heads.shape(), parameters);
      parameters.load(heads.weights());
      return variates;
    };
  }

  static Variates network(StoredEnsemble fields, HeadShape shape, Parameters parameters) {
    if (Spins.suits(fields.description().space())) {
      return SpinVariates.learned(fields, shape, parameters);
    }
    return fields.description().space() instanceof GaugeLinks links
        ? new LinkHeads(parameters, links, shape.width(), shape.depth())
        : SiteVariates.learned(fields, shape, parameters);
  }

  /** The matrices of a network for a theory; or a refusal. */
  public static Parameters layout(Theory theory, HeadShape shape) {
    Parameters parameters = new Parameters(false);
    FieldSpace space = Spaces.of(theory);
    if (space instanceof RealSites) {
      SiteVariates.layOut(shape, parameters);
    } else if (Spins.suits(space)) {
      SpinVariates.layOut(space, shape, parameters);
    } else if (space instanceof GaugeLinks) {
      LinkHeads.layOut(parameters, space, shape.width(), shape.depth());
    } else {
      throw unsuited(theory);
    }
    return parameters;
  }

  /** The usual network for some fields; or a refusal. */
  static HeadShape usualShape(StoredEnsemble fields) {
    if (fields.description().space() instanceof RealSites) {
      return SiteVariates.usualShape(fields);
    }
    if (Spins.suits(fields.description().space())) {
      return SpinVariates.usualShape(fields);
    }
    if (fields.description().space() instanceof GaugeLinks links) {
      return LinkHeads.usualShape(links);
    }
    throw unsuited(fields.theory());
  }

  static BadInputException unsuited(Theory theory) {
    return new BadInputException(
        "there are no such control variates for the fields of "
            + theory.name()
            + "; measure them plainly");
  }

  static void requireForces(StoredEnsemble fields) {
    if (!fields.hasFields()) {
      throw new BadInputException(
          "control variates need the fields, and this ensemble holds only observables; make it"
              + " again without `no-fields`");
    }
    if (!fields.hasForces()) {
      throw new BadInputException(
          "control variates need the force on each field, which latdiff cannot work out for an"
              + " outside action; import the fields with `forces`");
    }
  }
}
