package org.latdiff.workflow;

import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.List;
import java.util.function.Function;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Version;
import org.latdiff.workflow.internal.SettingsFile;
import org.latdiff.workflow.internal.results.TextTable;

/** What comes with latdiff: theories, presets and models. */
public final class Catalogue {
  private Catalogue() {}

  /** One example of each theory that comes with latdiff. */
  public static List<Theory> theories() {
    return TheoryPlugin.all().stream().map(TheoryPlugin::example).toList();
  }

  /** The theory that some {@link TheorySettings} name, which may be a user's own, or a refusal. */
  public static Theory theory(Settings settings) {
    return SettingsFile.theory(settings);
  }

  /**
   * What each of those theories says of a coupling or a setting of this name; empty if none does.
   */
  public static String help(String name) {
    return SettingsFile.help(name);
  }

  /** The names of the ready-made settings of runs. */
  public static List<String> presets() {
    return SettingsFile.presets();
  }

  /** The settings of a run: those of a preset, or else of a TOML file. */
  public static Settings settings(String presetOrFile) {
    return SettingsFile.load(presetOrFile);
  }

  /** A table of the shipped models, whose first column has their names. */
  public static String models() {
    List<String> names = ShippedModels.names();
    Function<String, TrainedModel> model = name -> TrainedModel.of(ModelFiles.shipped(name));
    return new TextTable<>(names)
        .column("model", name -> name)
        .column("theory", model.andThen(TrainedModel::describe))
        .column("noise", model.andThen(own -> Text.word(own.process().noise())))
        .column("weights", model.andThen(TrainedModel::parameterCount))
        .column("ESS", name -> Text.format("%.3f", ShippedModels.ess(name)))
        .toString();
  }

  /** The version of this build. */
  public static String version() {
    return Version.number();
  }

  /** Whether networks run on vectors, and if not, why not. */
  public static String engine() {
    return KERNEL.description();
  }
}
