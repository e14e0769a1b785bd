package org.latdiff.examples;

import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;

/** From an action to an estimate. */
public final class FromScratch {
  private FromScratch() {}

  /** Prints the Binder cumulant, after any warnings. */
  public static void main(String[] args) {
    Theory theory = Phi4.of(Lattice.of(8, 8), 0.67, 0.5);
    Ensemble data = Hmc.of(theory).generate(16_384, 1);
    Model model = Trainer.of(theory).updates(4_000).fit(data, 1);
    Ensemble drawn = Sampler.of(model).draw(4_096, 2);
    Analysis analysis = Analysis.reweighted(drawn);
    analysis.warnings().forEach(System.out::println);
    System.out.println(analysis.estimate(Phi4.BINDER));
  }
}
