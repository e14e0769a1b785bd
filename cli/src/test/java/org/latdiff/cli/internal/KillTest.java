package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.cli.Main;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.TextFiles;

/** Real processes, killed with SIGKILL once they have saved some work, and then started again. */
class KillTest {
  private static final String GENERATE =
      "generate --theory u1 --lattice 8x8 --beta 2 --threads 2 -n ";

  @TempDir Path folder;

  private void killWhen(String line, BooleanSupplier ready)
      throws IOException, InterruptedException {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Djava.awt.headless=true",
                "-Dlatdiff.saveMillis=20",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    words.addAll(List.of(line.replace("@", "").split(" ")));
    Process process =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      while (process.isAlive() && !ready.getAsBoolean()) {
        Thread.sleep(2);
      }
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.waitFor()).as("killed, and not finished").isEqualTo(128 + 9);
  }

  private BooleanSupplier exists(String name) {
    return () -> Files.exists(folder.resolve(name));
  }

  /** Whether the note counts any field as done. */
  private boolean hasSavedFields() {
    Path note = folder.resolve("killed/unfinished.json");
    return Files.exists(note)
        && !TextFiles.read(note).replaceAll("\\s", "").contains("\"parts\":0,\"next\":{}");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {GENERATE + "20000", "sample phi4-8 --steps 8 -n 2000"})
  void anEnsemble(String line) throws IOException, InterruptedException {
    killWhen(line + " -o @killed", this::hasSavedFields);
    Outcome.of(folder, "measure @killed").assertRefused("unfinished", "again");
    Outcome.of(folder, line + " --seed 2 -o @killed").assertRefused("other work");
    Outcome.ok(folder, line + " -o @killed");
    Outcome.ok(folder, line + " -o @whole");
    Outcome.assertSameFiles(folder.resolve("killed"), folder.resolve("whole"));
  }

  @Tag("slow")
  @Test
  void trainingAndAWholeRun() throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("a.toml"),
        "[theory]\n"
            + "name = 'u1'\n"
            + "lattice = '6x6'\n"
            + "beta = 1\n"
            + "[train]\n"
            + "updates = 2000\n"
            + "[sample]\n"
            + "n = 1024\n");
    for (String stage :
        List.of(
            "training/unfinished.json",
            "model.safetensors.checkpoint",
            "samples/unfinished.json")) {
      killWhen("run @a.toml -o @killed", exists("killed/" + stage));
    }
    Outcome.ok(folder, "run @a.toml -o @killed");
    Outcome.ok(folder, "run @a.toml -o @whole");
    assertThat(Disk.names(folder.resolve("killed"))).isEqualTo(Disk.names(folder.resolve("whole")));
    assertThat(folder.resolve("killed/model.safetensors"))
        .hasSameBinaryContentAs(folder.resolve("whole/model.safetensors"));
    Outcome.assertSameFiles(folder.resolve("killed/samples"), folder.resolve("whole/samples"));

    killWhen("train @whole/training --updates 2000 -o @model", exists("model.checkpoint"));
    Outcome.ok(folder, "train @whole/training --updates 2000 -o @model");
    assertThat(TrainedModel.of(ModelFiles.read(folder.resolve("model"))).weights())
        .isEqualTo(
            TrainedModel.of(ModelFiles.read(folder.resolve("whole/model.safetensors"))).weights());
  }
}
