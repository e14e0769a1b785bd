package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Rng;

/** Seeded damage to a file. A command must then succeed, or refuse in one line. */
final class Fuzz {
  private static final byte[] LIKELY =
      "0123456789-e.,;\t\n\"'#=[](){} ".getBytes(StandardCharsets.US_ASCII);

  private Fuzz() {}

  /** The line reads {@code @fuzzed}, and may write {@code @out}. */
  static void run(Path folder, byte[] sound, int trials, String line) throws IOException {
    run(folder, sound, sound.length, trials, line);
  }

  /** The same, with changes to the first bytes only. */
  static void run(Path folder, byte[] sound, int reach, int trials, String line)
      throws IOException {
    int refusals = 0;
    for (int trial = 0; trial < trials; trial++) {
      Rng random = Rng.of(1, line, trial);
      byte[] bytes =
          Arrays.copyOf(sound, trial % 10 == 0 ? 1 + random.below(sound.length) : sound.length);
      for (int change = random.below(4); change >= 0; change--) {
        bytes[random.below(Math.min(reach, bytes.length))] =
            random.sign() > 0 ? (byte) random.below(256) : LIKELY[random.below(LIKELY.length)];
      }
      Files.write(folder.resolve("fuzzed"), bytes);
      Outcome outcome = Outcome.of(folder, line);
      if (outcome.status() != 0) {
        outcome.assertRefused();
        assertThat(folder.resolve("out")).doesNotExist();
        refusals++;
      }
      Disk.deleteTree(folder.resolve("out"));
    }
    assertThat(refusals).isPositive();
  }
}
