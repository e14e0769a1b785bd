package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.cli.Main;

/** Whatever cannot be written ends the command with status 1, and with the cause. */
class FailedWritesTest {
  private static Path folder;

  /** A disk that is full. */
  private static final class Full extends Writer {
    @Override
    public void write(char[] text, int from, int length) throws IOException {
      throw new IOException("No space left on device");
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void draw(@TempDir Path temporary) {
    folder = temporary;
    Outcome.ok(folder, "sample phi4-8 -n 512 --steps 4 --threads 1 -o @drawn");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "measure @drawn",
        "measure @drawn --json",
        "run phi4-8 --show-settings",
        "reproduce",
        "completion",
        "sample --help",
        "--version"
      })
  void resultsThatCannotBePrintedAreAFailure(String line) {
    StringWriter err = new StringWriter();

    assertThat(Latdiff.execute(new Console(new Full(), err, 0), Outcome.words(folder, line)))
        .isOne();
    assertThat(err.toString()).contains("latdiff: cannot write standard output: No space left");
  }

  @Test
  void soAreWarningsThatCannotBePrinted() {
    Console console = new Console(new StringWriter(), new Full(), 0);

    assertThat(Latdiff.execute(console, Outcome.words(folder, "measure @drawn --at kappa=2")))
        .isOne();
  }

  @DisabledOnOs(OS.WINDOWS)
  @ParameterizedTest
  @ValueSource(
      strings = {
        "measure @drawn --json",
        "measure @drawn --csv @cut.csv",
        "measure @drawn --pyerrors @cut.json",
        "measure @drawn --save-chain @cut"
      })
  void aFileThatOutgrowsItsLimitIsAFailure(String line) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "ulimit -f 1; LC_ALL=C exec \"$@\" > printed", "sh"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.add(Main.class.getName());
    command.addAll(List.of(Outcome.words(folder, line)));
    Process process = new ProcessBuilder(command).directory(folder.toFile()).start();

    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(err).isOne();
    assertThat(err)
        .containsPattern("latdiff: cannot write .*: File too large")
        .doesNotContain("\tat ");
    assertThat(folder).isDirectoryNotContaining("glob:**/cut.*");
  }
}
