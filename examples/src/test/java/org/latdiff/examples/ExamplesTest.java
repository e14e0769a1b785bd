package org.latdiff.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.examples.Printed.assertAgrees;
import static org.latdiff.examples.Printed.printedBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.analysis.Analysis;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

/** Runs each example, and holds the manual's snippets to them. */
class ExamplesTest {
  private static final Path SOURCES = Path.of("src/main/java/org/latdiff/examples");

  @TempDir Path folder;

  private static String contents(Path directory) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String name : Disk.names(directory)) {
      text.append(name.matches(".*\\.(java|md)") ? Files.readString(directory.resolve(name)) : "");
    }
    return text.toString();
  }

  @Test
  void fromScratch() {
    assertThat(printedBy(FromScratch::main))
        .singleElement()
        .satisfies(line -> assertAgrees(line, 0.54703, 0.006));
  }

  @Tag("slow")
  @Test
  void onDiskAgreesWithHmcAndThenFindsItsWorkDone() throws IOException {
    List<String> lines = printedBy(OnDisk::main, folder.toString());
    Theory theory = EnsembleFiles.read(folder.resolve("hmc")).theory();
    assertAgrees(
        lines.get(0),
        Analysis.of(Hmc.of(theory).generate(65_536, 7)).estimates().get("phi2").value(),
        0.015);
    Object written = Files.getLastModifiedTime(folder.resolve("unet.safetensors"));
    assertThat(printedBy(OnDisk::main, folder.toString())).isEqualTo(lines);
    assertThat(Files.getLastModifiedTime(folder.resolve("unet.safetensors"))).isEqualTo(written);
  }

  @Test
  void aShippedModel() {
    List<String> lines = printedBy(ShippedModel::main);
    U1 theory = U1.of(Lattice.of(12, 10), 5);
    assertAgrees(lines.get(0), theory.exactValues().get("wilson_2x3"), 0.008);
    assertAgrees(lines.get(1), theory.exactLogZ().orElseThrow(), 0.02);
  }

  @Test
  void everySnippetOfTheManualIsPartOfAnExample() throws IOException {
    String sources = contents(SOURCES);
    List<String> snippets =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(contents(Path.of("../docs")) + contents(Path.of("..")))
            .results()
            .map(match -> match.group(1).replaceAll("\\s", ""))
            .toList();
    assertThat(snippets).isNotEmpty().allMatch(sources.replaceAll("\\s", "")::contains);
    assertThat(sources).doesNotContain(".internal");
  }
}
