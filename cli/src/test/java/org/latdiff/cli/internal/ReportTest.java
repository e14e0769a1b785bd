package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.exchange.internal.export.Csv;
import org.latdiff.io.internal.files.Disk;

class ReportTest {
  /** A name that is markup in HTML, and a formula in a spreadsheet. */
  private static final String AWKWARD = "<b>&'x";

  private static Path folder;

  @BeforeAll
  static void makeEnsembles(@TempDir Path temporary) {
    folder = temporary;
    Outcome.ok(folder, "generate --theory u1 --lattice 4x4 --beta 1 -n 4096 -o @hmc");
    Outcome.ok(folder, "train @hmc --updates 300 --width 8 --depth 1 -o @model.safetensors");
    Outcome.ok(folder, "sample @model.safetensors -n 1024 -o @drawn");
    Outcome.ok(folder, "sample @model.safetensors -n 20 --seed 3 -o @" + AWKWARD);
  }

  private static Document report(String ensembles, String name) throws IOException {
    Outcome.ok(folder, "report " + ensembles + " -o @" + name);
    return Jsoup.parse(folder.resolve(name).toFile());
  }

  @Test
  void aSoundReportHasItsVerdictFirstAndNeedsNoOtherFile() throws IOException {
    Document page = report("@drawn @hmc", "sound.html");
    assertThat(page.select("h2").eachText())
        .containsExactly(
            "Verdict: these numbers can be trusted",
            "Estimates",
            "Weights",
            "The action against the model's",
            "Histograms",
            "Correlators",
            "Autocorrelation",
            "Training",
            "Sample fields",
            "To make it again");
    assertThat(page.select("table").first().select("th").eachText())
        .containsExactly("observable", "model, reweighted", "model, raw (biased)", "HMC", "exact");
    assertThat(page.select("svg text").eachText()).contains("log(w / mean w)", "update");
    assertThat(page.select("script, [src], [href]:not([href^=data:])")).isEmpty();
    assertThat(page.select("[id]").eachAttr("id")).isNotEmpty().doesNotHaveDuplicates();
    assertThat(Disk.opening(folder.resolve("sound-figures/weights.pdf"))).startsWith("%PDF");
    assertThat(folder.resolve("sound-figures/weights.svg"))
        .content(StandardCharsets.UTF_8)
        .startsWith("<svg");
  }

  @Test
  void itsCommandsMakeTheSameFilesAgain() throws IOException {
    // Settings that are not the defaults, which the commands must therefore spell out.
    Outcome.ok(
        folder,
        "train @hmc --updates 2 --widths 8 --net unet --noise shaped --loss guided -o"
            + " @unet.safetensors");
    Outcome.ok(folder, "sample @unet.safetensors -n 32 --steps 4 -o @few");
    List<String> lines =
        report("@few @hmc", "again.html").select("pre").last().wholeText().lines().toList();
    assertThat(lines).hasSize(3);
    for (String line : lines) {
      Outcome.ok(folder, line.replaceFirst("latdiff ", "").replace(folder + "/", "@second/"));
    }
    assertThat(folder.resolve("second/few/log_q.npy"))
        .hasSameBinaryContentAs(folder.resolve("few/log_q.npy"));
  }

  @Test
  void doubtsLeadTheReportAndUsersTextStaysText() throws IOException {
    Document page = report("@drawn @" + AWKWARD, "doubtful.html");
    assertThat(page.select(".verdict").text())
        .contains("do not quote", "too few samples", "draw more", AWKWARD);
    assertThat(page.select("b")).isEmpty();
    assertThat(Csv.line(List.of("=1+1", "a,b", -1.5, Double.NaN)))
        .isEqualTo("'=1+1,\"a,b\",-1.5,\n");
  }
}
