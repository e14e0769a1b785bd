package org.latdiff.workflow.internal.curves;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Measuring;
import org.latdiff.workflow.internal.Run;
import org.latdiff.workflow.internal.SettingsFile;
import org.latdiff.workflow.internal.Stages;

/**
 * A point of a scan without a model: chains and their estimates, in one directory.
 *
 * @param toml its settings, with every default written out
 */
record ChainRun(String toml, Path directory) {
  /** The file in its directory that holds its settings. */
  static final String SETTINGS = "chains.toml";

  /** The directory of its ensemble. */
  static final String CHAINS = "chains";

  /** Refuses what the chains would refuse, or returns the TOML of the settings that they use. */
  static String checked(Settings settings, int threads) {
    Defaults.refuse(settings, "a scan with models", SamplingSettings.LATTICE);
    HmcJob.check(settings, settings.get(HmcSettings.N));
    HmcJob.checkRuns(SettingsFile.theory(settings), threads);
    return SettingsFile.text(
        settings.only(
            Stream.of(TheorySettings.ALL, HmcSettings.ALL, List.<Setting<?>>of(JobSettings.SEED))
                .flatMap(List::stream)
                .toList()));
  }

  /** About how much it has yet to write. */
  double bytesLeft() {
    Settings settings = SettingsFile.parse(SETTINGS, toml);
    double values =
        (double) settings.get(HmcSettings.N) * SettingsFile.theory(settings).fieldSize();
    return Math.max(0, Float.BYTES * values - Disk.sizeOfTree(directory));
  }

  /** The directory must be empty, or hold chains with these very settings. */
  void checkFree() {
    if (Files.exists(directory.resolve(SETTINGS))) {
      checkSame(toml, TextFiles.read(directory.resolve(SETTINGS)), directory);
    } else {
      Disk.requireOwn(directory, Disk.names(directory), (SETTINGS + Disk.PARTIAL)::equals);
    }
  }

  static void checkSame(String toml, String stored, Object directory) {
    if (!checked(SettingsFile.parse(directory + "/" + SETTINGS, stored), 1).equals(toml)) {
      throw Disk.otherWork(directory, "chains with other settings: see its " + SETTINGS);
    }
  }

  /** Does what is left to do. */
  @SuppressWarnings("try")
  void run(Context context) {
    checkFree();
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      if (!Files.exists(directory.resolve(SETTINGS))) {
        Disk.writeAtomically(directory.resolve(SETTINGS), toml);
      }
      Settings settings = SettingsFile.parse(SETTINGS, toml);
      Path chains = directory.resolve(CHAINS);
      new Stages(context).generation(SettingsFile.theory(settings), settings).into(chains);
      if (!Files.exists(directory.resolve(Run.RESULTS))) {
        Disk.writeAtomically(
            directory.resolve(Run.RESULTS),
            Measuring.of(List.of(chains), Settings.NONE, context).json());
      }
    }
  }
}
