package org.latdiff.examples;

import java.nio.file.Path;
import java.util.List;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;

/** The paper's network and solver, in jobs on disk that go on where they were stopped. */
public final class OnDisk {
  private OnDisk() {}

  /** Works in the directory that it is given, and prints ⟨φ²⟩ or the reasons to doubt it. */
  public static void main(String[] args) {
    Path hmc = Path.of(args[0], "hmc");
    Path model = Path.of(args[0], "unet.safetensors");
    Path drawn = Path.of(args[0], "drawn");
    Workflow workflow = Workflow.create();
    Theory theory = Phi4.of(Lattice.of(4, 4), 0.4, 0.5);
    workflow.generate(theory, Settings.NONE.with(HmcSettings.N, 4_096), hmc);
    Settings unet =
        Settings.NONE.with(TrainingSettings.NET, Net.UNET).with(TrainingSettings.UPDATES, 600);
    workflow.train(hmc, unet, model);
    Settings rk4 =
        Settings.NONE.with(SamplingSettings.SOLVER, Solver.RK4).with(SamplingSettings.N, 512);
    workflow.sample(model, rk4, drawn);
    Results results = workflow.measure(List.of(drawn), Settings.NONE);
    System.out.println(results.trusted() ? results.estimates().get("phi2") : results.checks());
  }
}
