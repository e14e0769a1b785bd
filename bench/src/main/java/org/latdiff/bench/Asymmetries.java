package org.latdiff.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.ModelCheck;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Text;

/** What a lost symmetry costs a model and the control variates, for φ⁴ near its critical point. */
final class Asymmetries {
  private static final int UPDATES = 4000;

  private static final String HOPPING = "0.67*phi*(phi[1,0] + phi[0,1])";

  private Asymmetries() {}

  private static Map<String, Theory> theories(Lattice lattice) {
    Map<String, Theory> all = new LinkedHashMap<>();
    all.put("built in", Phi4.of(lattice, 0.67, 0.5));
    BiConsumer<String, String> add =
        (name, terms) ->
            all.put(name, TheoryFiles.parse("action = 'phi^4/2 - " + terms + "'", lattice));
    add.accept("as a formula", HOPPING);
    add.accept("weak source", HOPPING + " - 0.01*phi");
    add.accept("strong source", HOPPING + " - 0.2*phi");
    add.accept("anisotropic", "phi*(0.25*phi[1,0] + 1.1*phi[0,1])");
    add.accept("next-nearest", "phi*(0.4*(phi[1,0] + phi[0,1]) + 0.2*(phi[1,1] + phi[1,-1]))");
    add.accept("one diagonal", "phi*(0.4*(phi[1,0] + phi[0,1]) + 0.5*phi[1,1])");
    return all;
  }

  static String report() {
    StringBuilder table =
        new StringBuilder(
            """
            | 8x8 | ESS | log Z from draws | from fresh chains | gain of φ² | of χ |
            |---|---|---|---|---|---|
            """);
    theories(Lattice.of(8, 8)).forEach((name, theory) -> table.append(row(name, theory)));
    return table.toString();
  }

  private static String row(String name, Theory theory) {
    Hmc hmc = Hmc.of(theory).threads(1);
    Ensemble fields = hmc.generate(4096, 1);
    Model model = Trainer.of(theory).threads(1).updates(UPDATES).fit(fields, 1);
    ModelCheck check = ModelCheck.of(model, hmc.generate(2048, 2), 3);
    Map<String, Double> gains = Analysis.improved(fields).gains();
    return Text.format(
        "| %s | %.3f | %s | %s | %.0f | %.0f |%s\n",
        name,
        check.draws().ess().orElseThrow(),
        check.draws().logZ().orElseThrow(),
        check.logZ(),
        gains.get("phi2"),
        gains.get("susceptibility"),
        check.trusted() ? "" : " not trusted");
  }
}
