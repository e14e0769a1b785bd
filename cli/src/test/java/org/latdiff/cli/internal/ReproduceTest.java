package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceTest {
  private static final String TINY = " --updates 3 -n 32 --steps 4 --probes 1 --widths 4 -o @paper";

  @TempDir Path folder;

  private List<CSVRecord> rows(String name) throws IOException {
    String text = Files.readString(folder.resolve("paper/" + name + ".csv"));
    return CSVFormat.DEFAULT.builder().setHeader().get().parse(new StringReader(text)).getRecords();
  }

  @Tag("slow")
  @Test
  void everyItemWritesItsNumbersAndItsBudgetAndLaterItemsReuseItsModels() throws IOException {
    Outcome.ok(folder, "reproduce all" + TINY);
    List<String> names =
        Outcome.ok(folder, "reproduce")
            .out()
            .lines()
            .map(line -> line.replaceFirst(" .*", ""))
            .filter(name -> !name.equals("all"))
            .toList();
    assertThat(names).hasSize(16);
    for (String name : names) {
      assertThat(rows(name))
          .as(name)
          .isNotEmpty()
          .allMatch(row -> row.get("budget").startsWith("set by flags; "));
      assertThat(folder.resolve("paper/" + name + ".md"))
          .content(StandardCharsets.UTF_8)
          .contains("Budget: ");
    }
    assertThat(folder.resolve("paper/toy-action.svg"))
        .content(StandardCharsets.UTF_8)
        .contains("Budget: ");
    assertThat(rows("table2")).hasSize(16);
    assertThat(rows("table2").get(7).toMap())
        .containsEntry("symmetry", "Z2×T")
        .containsEntry("force term", "on")
        .containsEntry("paper's ESS", "0.672(21)")
        .containsEntry("NFE", "8");
    CSVRecord hmc = rows("table4").get(4);
    double error = Double.parseDouble(hmc.get("⟨P⟩ error"));
    assertThat(error).isLessThan(0.001);
    assertThat(Double.parseDouble(hmc.get("⟨P⟩"))).isCloseTo(0.809986, within(4 * error));
    assertThat(Outcome.ok(folder, "reproduce table1" + TINY).err())
        .doesNotContain("wrote", "training:");
    assertThat(Outcome.ok(folder, "reproduce table1 --c0 1" + TINY).err())
        .contains("weights after 3 updates");
  }

  @Test
  void minutesBecomeThePlanOfTheSpeedThatIsOnRecord() throws IOException {
    Files.createDirectories(folder.resolve("paper/work"));
    Files.writeString(folder.resolve("paper/work/speed-4.txt"), "1000\n");
    // Of 60000 passes, the least sampling takes 13312, and each update 64 × 4 × 2 × 2.
    assertThat(
            Outcome.ok(folder, "reproduce table1 --minutes 1 --widths 4 --probes 2 -o @paper")
                .out())
        .contains("1 minutes for this item", "46 updates", "32 draws");
  }
}
