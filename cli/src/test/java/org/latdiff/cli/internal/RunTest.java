package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.workflow.Catalogue;

class RunTest {
  private static final String SMALL =
      """
      # A small run, at β = 1.5.
      seed = 3

      [theory]
      name = "u1"
      lattice = [4, 4]
      beta = 1.5   # the inverse coupling

      [generate]
      n = 2048

      [train]
      updates = 300
      width = 8
      learning_rate = 0.01

      [sample]
      n = 1024
      """;

  @TempDir Path folder;

  private Outcome run(String settings, String flags) throws IOException {
    Files.writeString(folder.resolve("small.toml"), settings);
    return Outcome.of(folder, "run @small.toml -o @out " + flags);
  }

  @Test
  void aRunPrintsTheTableAndLeavesWhatMakesItAgain() throws IOException {
    Outcome first = run(SMALL, "");
    assertThat(first.status()).as(first.err()).isZero();
    assertThat(first.out())
        .containsPattern("observable +raw +reweighted +improved +HMC +exact")
        .containsPattern("plaquette( +0\\.\\d+\\(\\d\\d\\)){4} +0\\.596\\d+")
        .contains("ESS", "log Z", "string tension  0.5");
    assertThat(Disk.names(folder.resolve("out")))
        .contains("training", "model.safetensors", "samples", "settings.toml", "report.html");
    assertThat(folder.resolve("out/settings.toml"))
        .content()
        .contains("seed = 3", "depth = 0", "noise = \"shaped\"");

    assertThat(Outcome.ok(folder, "run @out/settings.toml -o @again").out()).isEqualTo(first.out());
    assertThat(run(SMALL, "").err().lines().filter(line -> line.startsWith("already done")))
        .hasSize(3);
    run(SMALL, "--seed 4").assertRefused("other settings");
  }

  @Test
  void aRunOfTheFirstReleaseGoesOnWithItsOwnSizes() throws IOException {
    String given =
        """
        [theory]
        name = "phi4"
        lattice = "2x2"
        kappa = 0.5
        lambda = 1
        [generate]
        n = 256
        [sample]
        n = 64
        [train]
        updates = 10
        width = 6
        """;
    Disk.writeAtomically(folder.resolve("out/settings.toml"), given + "depth = 3\nbatch = 96\n");

    run(given.replace("width = 6", ""), "").assertRefused("other settings");
    Outcome resumed = run(given, "");
    assertThat(resumed.status()).isZero();
    assertThat(resumed.out()).contains("mass        none: ").doesNotContain("no-signal");
    assertThat(ModelFile.read(folder.resolve("out/model.safetensors")).model().training().batch())
        .isEqualTo(96);
  }

  static List<String> presets() {
    return Catalogue.presets();
  }

  @ParameterizedTest
  @MethodSource("presets")
  void aPresetPrintsAsAFileThatReadsBackTheSame(String preset) throws IOException {
    String printed = Outcome.ok(folder, "run " + preset + " --show-settings").out();
    assertThat(printed)
        .contains("name = \"" + Catalogue.theory(Catalogue.settings(preset)).name() + "\"");
    assertThat(run(printed, "--show-settings").out()).isEqualTo(printed).doesNotContain("`");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileSavedOnWindowsReadsTheSame(String encoding) throws IOException {
    String expected = run(SMALL, "--show-settings").out();
    Files.writeString(
        folder.resolve("saved.toml"),
        "\uFEFF" + SMALL.replace("\n", "\r\n"),
        Charset.forName(encoding));
    assertThat(Outcome.ok(folder, "run @saved.toml --show-settings").out()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          updates = 300 | update = 300 | did you mean 'updates'
          [sample] | [sampel] | did you mean 'sample'
          seed = 3 | beta = 3 | move it under [theory]
          seed = 3 | sed = 3 | did you mean 'seed'
          beta = 1.5 | beta = 1,5 | line 7
          beta = 1.5 | beta = "1.5" | without quotes
          beta = 1.5 | beta = nan | finite
          n = 1024 | n = 10.5 | whole number
          n = 1024 | n = 0 | n is 0
          n = 1024 | solver = "rk5" | did you mean 'rk4'
          n = 1024 | lattice = "4x4x4" | 2 extents
          width = 8 | width = 0 | width is 0
          [4, 4] | [4, 0] | extent of 0
          """)
  void aBadSettingIsRefusedBeforeAnyWork(String good, String bad, String cause) throws IOException {
    run(SMALL.replace(good, bad), "").assertRefused("small.toml", cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
