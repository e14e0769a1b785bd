package org.latdiff.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Trainer;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;

/** What is stored of a user's theory, whatever names and order the user chose. */
class OwnTheoryStorageTest {
  private static final Workflow WORKFLOW = Workflow.create().threads(1);
  private static final Settings CHAINS =
      Settings.NONE.with(HmcSettings.N, 256).with(HmcSettings.CHAINS, 2);
  private static final Map<String, Double> COUPLINGS = Map.of("mass", 1.0, "quartic", 0.3);

  @TempDir Path folder;

  /** Sites that do not interact, with observables named like every column that latdiff adds. */
  private record Wells(Lattice lattice, Map<String, Double> couplings) implements Theory {
    @Override
    public String name() {
      return "wells";
    }

    @Override
    public Geometry geometry() {
      return Geometry.REAL_SITES;
    }

    @Override
    public Set<Symmetry> symmetries() {
      return Set.of(Symmetry.SIGN_FLIP);
    }

    @Override
    public Theory with(Lattice other, Map<String, Double> values) {
      return new Wells(other, values);
    }

    @Override
    public double action(double[] field) {
      return Arrays.stream(field)
          .map(x -> x * x * (couplings.get("mass") + couplings.get("quartic") * x * x))
          .sum();
    }

    @Override
    public void force(double[] field, double[] out) {
      Arrays.setAll(
          out,
          i ->
              -field[i]
                  * (2 * couplings.get("mass")
                      + 4 * couplings.get("quartic") * field[i] * field[i]));
    }

    @Override
    public List<Observable> observables() {
      return List.of(
          Observable.mean("action", (theory, field) -> theory.action(field) / field.length),
          Observable.mean("action_", moment(1)),
          Observable.derived(
              "ratio", List.of(moment(4), moment(2)), (theory, means) -> means[0] / means[1]),
          Observable.mean("ratio[0]", moment(3)),
          Observable.mean("weight", moment(6)),
          Observable.derived("width", List.of(moment(2)), (theory, means) -> Math.sqrt(means[0])));
    }
  }

  private static final AtomicInteger SIXTH_POWERS = new AtomicInteger();

  private static Measurement moment(int power) {
    return (theory, field) -> {
      SIXTH_POWERS.addAndGet(power == 6 ? 1 : 0);
      return Math.pow(Math.abs(field[0]), power);
    };
  }

  private static Theory wells(String... order) {
    Map<String, Double> couplings = new LinkedHashMap<>();
    Arrays.stream(order).forEach(name -> couplings.put(name, COUPLINGS.get(name)));
    return new Wells(Lattice.of(4), couplings);
  }

  private Path draws(String name, Settings settings) {
    Path model = folder.resolve("model");
    if (!Files.exists(model)) {
      Theory theory = wells("mass", "quartic");
      Theory.register(theory);
      ModelFiles.write(
          Trainer.of(theory).localNetwork(4, 1).updates(20).fit(Hmc.of(theory).generate(256, 1), 1),
          model);
    }
    WORKFLOW.sample(
        model,
        settings.with(SamplingSettings.N, 64).with(SamplingSettings.STEPS, 4),
        folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void measureWithEveryExportMeasuresAFieldOnce() {
    Path drawn = draws("drawn", Settings.NONE);
    SIXTH_POWERS.set(0);
    WORKFLOW.measure(
        List.of(drawn),
        Settings.NONE
            .with(AnalysisSettings.CSV, folder.resolve("rows.csv"))
            .with(AnalysisSettings.PYERRORS, folder.resolve("rows.json"))
            .with(AnalysisSettings.QUALITY, true)
            .with(AnalysisSettings.SAVE_CHAIN, folder.resolve("chain")));

    assertThat(SIXTH_POWERS).hasValue(64);
  }

  @Test
  void noNameOfAnObservableChangesTheEstimatesWithoutFields() {
    Results whole = WORKFLOW.measure(List.of(draws("whole", Settings.NONE)), Settings.NONE);
    Path lean = draws("lean", Settings.NONE.with(JobSettings.NO_FIELDS, true));

    assertThat(WORKFLOW.measure(List.of(lean), Settings.NONE).json()).isEqualTo(whole.json());
  }

  @Test
  void aStoredColumnDoesNotStandInForAnotherObservableOfItsName() {
    Phi4 theory = Phi4.of(Lattice.of(2, 2), 0.3, 1);
    WORKFLOW.generate(theory, CHAINS.with(JobSettings.NO_FIELDS, true), folder);
    Analysis analysis = Analysis.of(EnsembleFiles.read(folder));

    Checks.assertRefused(
        () -> analysis.estimate(Observable.mean("phi2", moment(4))), "needs its fields");
    assertThat(analysis.estimate(Observable.mean("action", Theory::action)).value())
        .isCloseTo(4 * analysis.estimate(Observable.ACTION_DENSITY).value(), within(1e-12));
  }

  @Test
  void eachHeadingOfTheCsvMeansOneThing() throws IOException {
    Path csv = folder.resolve("fields.csv");
    WORKFLOW.measure(
        List.of(draws("whole", Settings.NONE)), Settings.NONE.with(AnalysisSettings.CSV, csv));

    assertThat(Files.readAllLines(csv).get(0))
        .isEqualTo(
            "replica,config,action,action_,ratio[0],weight_,width[0],log_q,log_weight,weight");
  }

  @Test
  void shardsMergeInWhateverOrderTheirCouplingsWereWritten() throws IOException {
    WORKFLOW.generate(wells("mass", "quartic"), CHAINS, folder.resolve("whole"));
    WORKFLOW.generate(
        wells("mass", "quartic"), CHAINS.with(JobSettings.SHARD, "0/2"), folder.resolve("0"));
    WORKFLOW.generate(
        wells("quartic", "mass"), CHAINS.with(JobSettings.SHARD, "1/2"), folder.resolve("1"));
    assertThat(Files.readString(folder.resolve("0/meta.json")))
        .containsPattern("\"mass\"[^}]*\"quartic\"");
    assertThat(Files.readString(folder.resolve("1/meta.json")))
        .containsPattern("\"quartic\"[^}]*\"mass\"");

    WORKFLOW.merge(List.of(folder.resolve("1"), folder.resolve("0")), folder.resolve("merged"));

    assertThat(folder.resolve("merged/configs.npy"))
        .hasSameBinaryContentAs(folder.resolve("whole/configs.npy"));
  }
}
