package org.latdiff.examples;

import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.U1;

/** A shipped model on another lattice, with an observable of one's own. */
public final class ShippedModel {
  private ShippedModel() {}

  /** Prints a Wilson loop that the theory does not list, and log Z. */
  public static void main(String[] args) {
    Model model = ModelFiles.shipped("u1-16-b5");
    Ensemble drawn = Sampler.of(model).on(Lattice.of(12, 10)).draw(1_024, 3);
    Analysis analysis = Analysis.reweighted(drawn);
    System.out.println(analysis.estimate(U1.wilsonLoop(1, 6)));
    System.out.println(analysis.logZ().orElseThrow());
  }
}
