package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardsTest {
  private static final String SAMPLE = "sample phi4-8 --lattice 3x4 --steps 8 -n 150";
  private static Path folder;

  @BeforeAll
  static void makeShards(@TempDir Path temporary) throws IOException {
    folder = temporary;
    Outcome.ok(folder, SAMPLE + " -o @whole");
    for (int shard = 0; shard < 3; shard++) {
      Outcome.ok(folder, SAMPLE + " --shard " + shard + "/3 -o @s" + shard);
    }
    Outcome.ok(folder, SAMPLE + " --seed 9 --shard 1/3 -o @foreign");
    Outcome.ok(folder, SAMPLE + " --shard 1/3 -o @unfinished");
    Files.move(
        folder.resolve("unfinished/meta.json"), folder.resolve("unfinished/unfinished.json"));
  }

  /** Seven shards are more than there are parts, so some are empty. */
  @ParameterizedTest
  @CsvSource({
    SAMPLE + ", 3",
    SAMPLE + " --no-fields, 7",
    "generate --theory u1 --lattice 3x3 --beta 1 -n 301 --chains 4, 3"
  })
  void mergedShardsAreTheFilesOfOneRun(String line, int count, @TempDir Path own) {
    Outcome.ok(own, line + " -o @one");
    String shards = "";
    for (int shard = 0; shard < count; shard++) {
      Outcome.ok(own, line + " --shard " + shard + "/" + count + " -o @s" + shard);
      shards = " @s" + shard + shards;
    }
    Outcome.ok(own, "merge -o @merged" + shards);
    Outcome.assertSameFiles(own.resolve("merged"), own.resolve("one"));
    assertThat(Outcome.ok(own, "measure --json" + shards).out())
        .isEqualTo(Outcome.ok(own, "measure --json @one").out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @s0 @s2                 | missing shard 1/3
          @s1                     | missing shard 0/3, 2/3
          @s0 @s1 @s2 @s1         | shard 1/3 is repeated
          @foreign @s0 @s2        | foreign is a shard of another run
          @s0 @unfinished @s2     | unfinished is unfinished
          @s0 @s1 @s2 @whole      | whole is a whole ensemble
          """)
  void aWrongSetIsRefusedByName(String shards, String cause) {
    Outcome.of(folder, "merge -o @new " + shards).assertRefused(cause);
    Outcome.of(folder, "measure " + shards).assertRefused(cause);
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @Test
  void badFlagsAreRefused() {
    Outcome.of(folder, SAMPLE + " --shard 3/3 -o @new").assertRefused("count from 0");
    Outcome.of(folder, SAMPLE + " --shard 0/3 -o @s1").assertRefused("other work");
    Outcome.of(folder, SAMPLE + " --spark local -o @new").assertRefused("no Spark");
  }
}
