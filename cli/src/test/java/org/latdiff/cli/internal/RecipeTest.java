package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands at the foot of a report are run in another directory, and must give its bytes. */
class RecipeTest {
  private static final String PHI4 = "generate --theory phi4 --kappa 0.3 --lambda 0.5 -n 64 ";

  @TempDir Path folder;

  private void run(String... lines) {
    List.of(lines).forEach(line -> Outcome.ok(folder, line));
  }

  private Document report(String ensembles) throws IOException {
    run("report " + ensembles + " -o @page.html");
    return Jsoup.parse(folder.resolve("page.html").toFile());
  }

  /** An ensemble's description has the checksums of its arrays and of its model. */
  private void assertRemakes(Document page, String... ensembles) {
    page.select("pre")
        .last()
        .wholeText()
        .lines()
        .forEach(line -> run(line.replaceFirst("latdiff ", "").replace(folder + "/", "@again/")));
    for (String name : ensembles) {
      Outcome.assertSameFiles(folder.resolve(name), folder.resolve("again").resolve(name));
    }
  }

  @Test
  void itFollowsDrawsBackThroughEveryModelAndLattice() throws IOException {
    run(
        PHI4 + "--lattice 2x2 --seed 3 --plain --chains 4 --step-size 0.25 -o @small",
        PHI4 + "--lattice 2x4 --seed 4 --thinning 2 -o @middle",
        PHI4 + "--lattice 4x4 --no-fields -o @large",
        "train @small --updates 4 --symmetry z2t --width 8 --constant-rate -o @a.safetensors",
        "train @middle --updates 3 --from @a.safetensors --learning-rate 1e-4 -o @b.safetensors",
        "sample @b.safetensors --lattice 4x4 -n 32 --solver euler --steps 3 --seed -2 -o @drawn",
        "measure @drawn --save-chain @chain");

    assertRemakes(report("@chain @large"), "small", "middle", "large", "drawn", "chain");
  }

  @Test
  void thatOfARunMakesItsFiles() throws IOException {
    Files.writeString(
        folder.resolve("a.toml"),
        """
        theory = {name = "u1", lattice = "2x2", beta = 1}
        generate = {n = 64}
        train = {updates = 4}
        sample = {n = 32, steps = 2, lattice = "2x4"}
        """);
    run("run @a.toml -o @run");

    assertRemakes(Jsoup.parse(folder.resolve("run/report.html").toFile()), "run/samples");
  }

  @Test
  void itSaysWhereItCannotGiveTheSameBytes() throws IOException {
    run(
        PHI4 + "--lattice 2x2 -o @far/chains",
        "train @far/chains --minutes 0.002 -o @m.safetensors",
        "sample @m.safetensors -n 32 --steps 2 -o @drawn");

    Document page = report("@drawn @./drawn");
    assertThat(page.text())
        .contains("TRAINING_ENSEMBLE stands for the fields of phi4 on 2x2", "trained by the clock");
    assertThat(page.select("th").eachText()).containsOnlyOnce("model, reweighted");
  }
}
