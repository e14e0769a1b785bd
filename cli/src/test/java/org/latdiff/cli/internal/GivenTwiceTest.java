package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;

/** Of two values for one thing, neither may win in silence. */
class GivenTwiceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kappa | measure @f --at kappa=0.5 --at kappa=0.7",
        "kappa | measure @f --at kappa=0.5,lambda=1,kappa=0.7",
        "kappa | measure @f --at kappa=0.5,lambda=1 --at kappa=0.5",
        "a | measure @f --observable a=@x.npy --observable a=@y.npy",
        "x | measure @f --csv @x --save-chain @./x",
        "x | measure @f --csv @x --pyerrors @x",
        "g | generate --theory mine --coupling g=1 --coupling g=2 -o @f",
        "beta | generate --theory u1 --lattice 2x2 --beta 1 --coupling beta=2 -o @f",
        "sign-flip | import @x.npy --geometry real-sites --symmetries sign-flip,sign-flip -o @f",
        "a.b | sample phi4-8 --spark local --spark-conf a.b=1 --spark-conf a.b=2 -o @f"
      })
  void aNameMayStandOnceAmongTheFlags(String name, String line) {
    Outcome.of(folder, line).assertRefused(name + " is given twice");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void everyFlagWithOneValueRefusesASecond() {
    Latdiff.parser(Console.silent())
        .getSubcommands()
        .forEach(
            (name, command) -> {
              for (OptionSpec option : command.getCommandSpec().options()) {
                if (!option.isMultiValue() && option.arity().min() > 0) {
                  String given = " " + option.longestName() + " 1";
                  assertThatThrownBy(() -> command.parseArgs(Outcome.words(folder, given + given)))
                      .as(name + given)
                      .isInstanceOf(OverwrittenOptionException.class);
                }
              }
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[theory];kappa = 1;coupling = {kappa = 2} | kappa is given twice",
        "[generate];step-size = 0.1;step_size = 0.2 | [generate] step-size is given twice",
        "[generate];n = 1;n = 2 | Duplicate key"
      })
  void aSettingMayStandOnceInAFile(String lines, String refusal) throws IOException {
    Files.writeString(folder.resolve("a.toml"), lines.replace(';', '\n'));

    Outcome.of(folder, "run @a.toml -o @f").assertRefused("a.toml", refusal);
  }
}
