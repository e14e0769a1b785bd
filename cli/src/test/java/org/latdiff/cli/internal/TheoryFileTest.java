package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Theories that come as files, from the command line. */
class TheoryFileTest {
  /** It takes the name of a built-in theory, with which it must not be confused. */
  private static final String FREE =
      """
      name = "phi4"
      action = "((phi[1] - phi)^2 + m2*phi^2)/2"
      [couplings]
      m2 = 3
      [observables]
      bond = "phi*phi[1]"
      """;

  private static final String GENERATE = "generate --theory @free.toml --lattice 4 --threads 1 ";
  private static final String SMALL =
      "generate = {n = 64}\ntrain = {updates = 4}\nsample = {n = 32, steps = 2}\n";

  @TempDir private Path folder;

  @BeforeEach
  void writeTheTheory() throws IOException {
    Files.writeString(folder.resolve("free.toml"), FREE);
  }

  /** ⟨φ(x) φ(x + 1)⟩ of the free field on four sites. */
  private static double bond(double m2) {
    return (1 / m2 - 1 / (m2 + 4)) / 4;
  }

  @Test
  void anEnsembleOpensWithoutTheFileAndReachesOtherCouplings() throws IOException {
    Outcome.ok(folder, GENERATE + "--coupling m2=1 -n 4096 -o @chains");
    Outcome.ok(
        folder,
        "import @chains/configs.npy --theory @free.toml --coupling m2=1 --chains 8 -o @imported");
    Files.delete(folder.resolve("free.toml"));

    Outcome.assertAgrees(
        Outcome.ok(folder, "measure @chains --json").json().at("/observables/bond"), bond(1), 0.01);
    Outcome.assertAgrees(
        Outcome.ok(folder, "measure @imported --at m2=1.3 --json").json().at("/observables/bond"),
        bond(1.3),
        0.01);
    Outcome.of(folder, "measure @chains --at m2=0").assertRefused("at m2 = 0 has a flat direction");
  }

  @Test
  void shardsMergeUnlessTheFormulaWasEdited() throws IOException {
    String shard = GENERATE + "-n 64 --chains 2 --no-fields ";
    Outcome.ok(folder, shard + "-o @whole");
    Outcome.ok(folder, shard + "--shard 0/2 -o @first");
    Outcome.ok(folder, shard + "--shard 1/2 -o @second");
    Outcome.ok(folder, "merge @first @second -o @merged");
    Outcome.assertSameFiles(folder.resolve("whole"), folder.resolve("merged"));

    Files.writeString(folder.resolve("free.toml"), FREE.replace("phi*phi[1]", "phi*phi[2]"));
    Outcome.ok(folder, shard + "--shard 1/2 -o @edited");
    Outcome.of(folder, "merge @first @edited -o @mixed").assertRefused("edited");
    Outcome.of(folder, shard + "-o @whole").assertRefused("other work", "phi*phi[2]");
  }

  @Test
  @Tag("slow")
  void aScanKeepsItsFormulasAndItsRecipesRun() throws IOException {
    Files.writeString(folder.resolve("a.toml"), "theory = {name = 'free.toml'}\n" + SMALL);
    Outcome.ok(folder, "scan @a.toml --lattice 4 --vary m2=2 --threads 1 -o @scan");
    Files.writeString(folder.resolve("free.toml"), FREE.replace("/2", "/3"));
    Outcome.ok(folder, GENERATE + "--coupling m2=2 -n 64 -o @edited");

    Outcome.of(folder, "scan @a.toml --lattice 4 --vary m2=1 -o @scan")
        .assertRefused("other formulas");
    Outcome.of(folder, "check @scan/m2-2/model.safetensors @edited")
        .assertRefused("another action");
    Outcome.ok(folder, "run @scan/m2-2/settings.toml --threads 1 -o @scan/m2-2");
    String recipe =
        Jsoup.parse(folder.resolve("scan/m2-2/report.html").toFile())
            .select("pre")
            .last()
            .wholeText();
    for (String line : recipe.replace(folder + "/scan/m2-2", folder + "/again").lines().toList()) {
      String[] words =
          Pattern.compile("'([^']*)'|\\S+")
              .matcher(line)
              .results()
              .skip(1)
              .map(word -> word.group(word.group(1) == null ? 0 : 1))
              .toArray(String[]::new);
      assertThat(Latdiff.execute(new Console(new StringWriter(), new StringWriter(), 0), words))
          .isZero();
    }
    Outcome.assertSameFiles(folder.resolve("scan/m2-2/samples"), folder.resolve("again/samples"));
  }

  @Test
  void theSettingsOfARunSpellTheTheoryOut() throws IOException {
    String shown =
        Outcome.ok(folder, "run @free.toml --lattice 6 --coupling m2=1e-2 --show-settings").out();
    Files.writeString(folder.resolve("shown.toml"), shown);
    Files.delete(folder.resolve("free.toml"));

    assertThat(shown).contains("couplings = {m2 = 0.01}", "lattice = \"6\"", "phi*phi[1]");
    assertThat(Outcome.ok(folder, "run @shown.toml --show-settings").out()).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          acton = 'phi^2'                                 | unknown key 'acton'; did you mean 'action'?
          name = 'a'                                      | there is no action
          [couplings];g = 1;action = 'g*phi^2'            | move it above the first [table]
          action = 'g*phi^2';g = 1                        | put couplings under [couplings]
          action = 'phi^2';lattice = '4'                  | give --lattice with the command
          action = phi^2                                  | not valid TOML at line 1
          action = 2                                      | action is 2; give text in quotes
          action = 'phi^2';field = 'angles'               | did you mean 'angle'?
          action = 'phi^2';field = 'vector'               | as in components = 3
          action = 'phi^2';components = 2                 | only vectors have components
          action = '1';field = 'unit-vector';components = 1 | components is 1; give 2 to 64
          action = 'm*phi^2';couplings = {b = 1, m2 = 1}  | column 1 (>>>m*phi^2): unknown name 'm'; did you mean 'm2'?
          action = 'phi^2';couplings = {g = '1'}          | give a number without quotes
          action = 'phi^2';couplings = {g = nan}          | g is
          action = 'phi^2';couplings = {exp = 1}          | a coupling cannot be called 'exp'
          action = 'phi^2';couplings = {lattice = 1}      | a scan varies the extents
          action = 'phi^2';observables = {a = 'phi +'}    | observable a, at column 6
          action = 'phi^2';observables = {a = 'log(phi)'} | the observable a of bad is NaN
          action = 'phi^2';observables = {'a,b' = 'phi'}  | an observable cannot be called 'a,b'
          theory = {name = 'u1'}                          | it has the settings of a run
          """)
  void aFileAtFaultGetsOneLine(String lines, String message) throws IOException {
    Files.writeString(folder.resolve("bad.toml"), lines.replace(';', '\n'));

    Outcome.of(folder, "generate --theory @bad.toml --lattice 4 -o @out").assertRefused(message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aCouplingGivenAsAFlagOfItsOwnIsShownTheWay() {
    Outcome.of(folder, GENERATE + "--m2 1 -o @out").assertRefused("--coupling NAME=X");
    Outcome.of(folder, GENERATE + "--kappa 1 -o @out")
        .assertRefused("unknown phi4 coupling 'kappa'", "m2");
  }
}
