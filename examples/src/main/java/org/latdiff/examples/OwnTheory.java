package org.latdiff.examples;

import java.nio.file.Path;
import java.util.List;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.report.Reports;
import org.latdiff.theory.Theory;
import org.latdiff.theory.TheoryCheck;

/** The whole path for a theory of one's own, with its files and its report. */
public final class OwnTheory {
  private OwnTheory() {}

  /** Writes into the directory that it is given, and prints any faults and warnings. */
  public static void main(String[] args) {
    Path out = Path.of(args[0]);
    Theory rotor = new Rotor(Lattice.of(16), 2);
    TheoryCheck.problems(rotor).forEach(System.out::println);
    Ensemble data = Hmc.of(rotor).generate(16_384, 1);
    Model model = Trainer.of(rotor).updates(600).fit(data, 1);
    ModelFiles.write(model, out.resolve("rotor.safetensors"));
    EnsembleFiles.write(Sampler.of(model).draw(8_192, 2), out.resolve("drawn"));
    List<String> warnings =
        Reports.write(List.of(out.resolve("drawn")), out.resolve("report.html"));
    warnings.forEach(System.out::println);
  }
}
