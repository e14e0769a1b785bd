import java.nio.file.Path;
import java.util.List;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.Catalogue;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;

/** Takes every theory of a core through the public workflow, in the working directory. */
final class RemainingTheories {
  private RemainingTheories() {}

  /** The argument is the number of theories that the core should have. */
  public static void main(String[] args) {
    List<String> names = Catalogue.theories().stream().map(Theory::name).toList();
    if (names.size() != Integer.parseInt(args[0])) {
      throw new AssertionError("the core has " + names + ", and should have " + args[0]);
    }
    // Nothing that is left may refer to a preset or a model that has gone.
    Catalogue.presets().forEach(preset -> Catalogue.theory(Catalogue.settings(preset)));
    Catalogue.models();
    for (Theory example : Catalogue.theories()) {
      run(example.lattice().dimension() == 0 ? example : example.on(Lattice.of(4, 4)));
    }
  }

  private static void run(Theory theory) {
    Path fields = Path.of(theory.name() + "-fields");
    Path model = Path.of(theory.name() + ".safetensors");
    Path draws = Path.of(theory.name() + "-draws");
    Workflow workflow = Workflow.create().threads(1);
    workflow.generate(theory, Settings.NONE.with(HmcSettings.N, 128), fields);
    workflow.train(fields, Settings.NONE.with(TrainingSettings.UPDATES, 3), model);
    workflow.sample(
        model, Settings.NONE.with(SamplingSettings.N, 32).with(SamplingSettings.STEPS, 2), draws);
    Results results = workflow.measure(List.of(draws), Settings.NONE);
    if (results.estimates().isEmpty() || !Double.isFinite(results.logZ().orElseThrow().value())) {
      throw new AssertionError(theory.name() + " gave no estimates:\n" + results.text());
    }
  }
}
