package org.latdiff.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  /** Calls main as YARN's application master does, which fails the job unless the call returns. */
  static final class Master {
    private Master() {}

    public static void main(String[] args) {
      System.setProperty("spark.master", "yarn");
      Main.main(args);
      System.exit(42);
    }
  }

  @ParameterizedTest
  @CsvSource({"--version, 42", "no-such-command, 2"})
  void underSparkSubmitOnlyAFailureEndsTheProcess(String word, int status)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Master.class.getName(),
                word)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();

    assertThat(process.waitFor()).isEqualTo(status);
  }
}
