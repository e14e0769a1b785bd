package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;

class ScanTest {
  private static final String SMALL =
      """
      [theory]
      name = "u1"
      lattice = "2x2"
      beta = 1
      [generate]
      n = 256
      [train]
      updates = 20
      [sample]
      n = 256
      steps = 4
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeSettings() throws IOException {
    Files.writeString(folder.resolve("a.toml"), SMALL);
  }

  private double[] plaquettes(String point) {
    Ensemble drawn = EnsembleFiles.read(folder.resolve(point + "/samples"));
    return IntStream.range(0, drawn.size())
        .mapToDouble(i -> -drawn.theory().action(drawn.field(i)))
        .toArray();
  }

  private double correlation(String one, String other) {
    return new PearsonsCorrelation().correlation(plaquettes(one), plaquettes(other));
  }

  @Test
  void neighbouringPointsAreIndependentAndKeepTheirSeedsInAnotherGrid() {
    assertThat(Outcome.ok(folder, "scan @a.toml --vary beta=1,1.01 -o @s").err())
        .doesNotContain("share");

    assertThat(correlation("s/beta-1", "s/beta-1.01")).isCloseTo(0, within(4 / Math.sqrt(256)));
    Outcome.ok(folder, "scan @a.toml --vary lattice=2x2 --vary beta=1.010 -o @other");
    assertThat(plaquettes("other/lattice-2x2_beta-1.010")).isEqualTo(plaquettes("s/beta-1.01"));
    Outcome.of(folder, "scan @a.toml --vary beta=1 --seed 2 -o @s").assertRefused("other settings");
  }

  /** Version 0.1.0 made each point as a run with the scan's own seed. */
  @Test
  void aScanThatBeganWithOneSeedGoesOnAndSaysSo() throws IOException {
    Files.writeString(folder.resolve("b.toml"), SMALL.replace("beta = 1", "beta = 1.01"));
    Outcome.ok(folder, "run @a.toml -o @s/beta-1");
    Disk.writeAtomically(
        folder.resolve("s/beta-1.01/settings.toml"),
        Outcome.ok(folder, "run @b.toml --show-settings").out());

    assertThat(Outcome.ok(folder, "scan @a.toml --vary beta=1,1.01 -o @s").err())
        .contains("already done", "beta-1, beta-1.01 share one seed");
    assertThat(correlation("s/beta-1", "s/beta-1.01")).isGreaterThan(0.9);
  }

  @Test
  void severalLatticesGiveTheCrossingAndThePeaks() throws IOException {
    Files.writeString(
        folder.resolve("b.toml"),
"""
[theory]
name = "phi4"
lattice = "2x2"
kappa = 0.5
lambda = 1
[generate]
n = 1024
[train]
updates = 200
[sample]
n = 4096
steps = 12
""");
    Outcome.ok(folder, "scan @b.toml --vary lattice=4x4 --vary kappa=0.4,0.6,0.8 -o @s");
    Outcome scan =
        Outcome.ok(folder, "scan @b.toml --vary lattice=2x2 --vary kappa=0.4,0.6,0.8 -o @s");
    assertThat(scan.out()).containsPattern("crossing +\\| binder +\\| 2x2-4x4");
    assertThat(folder.resolve("s/scaling.csv")).content().contains("peak,abs_susceptibility,4x4");
    assertThat(folder.resolve("s/scaling.html")).content().contains("<svg", "2x2-4x4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "beta=1,0.3d | --beta is '0.3d'",
        "beta=1,0x1p1 | --beta is '0x1p1'",
        "beta=1,NaN | finite",
        "beta=1,2,1.0 | beta=1.0 is given twice",
        "lattice=2x2,2X2 | lattice=2x2 is given twice"
      })
  void aBadValueIsRefusedBeforeAnyWork(String axis, String refusal) {
    Outcome.of(folder, "scan @a.toml -o @s --vary " + axis).assertRefused(refusal);
    assertThat(folder.resolve("s")).doesNotExist();
  }

  @Test
  void whatALaterStageWouldRefuseIsRefusedAtOnce() throws IOException {
    Files.writeString(
        folder.resolve("b.toml"), SMALL.replace("u1", "su2") + "trace = 'hutchinson'");
    Outcome.of(folder, "run @b.toml -o @s").assertRefused("exact trace");
    assertThat(folder.resolve("s")).doesNotExist();

    Disk.writeAtomically(folder.resolve("s/beta-2"), "a file");
    Outcome.of(folder, "scan @a.toml --vary beta=1,2 -o @s").assertRefused("a file is in the way");
    assertThat(Disk.names(folder.resolve("s"))).containsExactly("beta-2");
  }

  @Test
  void aDiskThatIsTooSmallIsRefusedAtOnce() throws IOException {
    // A field on 64x64 has 32768 bytes, so the draws of one point take 0.6 of the room.
    long draws = (long) (0.6 * (double) folder.toFile().getUsableSpace() / 32768);
    String large = SMALL.replace("n = 256\nsteps", "lattice = '64x64'\nn = %d\nsteps");
    Files.writeString(folder.resolve("b.toml"), large.formatted(draws));
    Files.writeString(folder.resolve("c.toml"), large.formatted(2 * draws));

    Outcome.of(folder, "scan @b.toml --vary beta=1,2 --threads 1 -o @s").assertRefused("MB free");
    Outcome.of(folder, "run @c.toml --threads 1 -o @s").assertRefused("MB free");
    assertThat(folder.resolve("s")).doesNotExist();
  }

  private List<String> firstColumns(int count) throws IOException {
    return Files.readAllLines(folder.resolve("s/scan.csv")).stream()
        .map(line -> String.join(",", List.of(line.split(",", -1)).subList(0, count)))
        .toList();
  }

  @Test
  void aLaterScanAddsItsPointsToTheTable() throws IOException {
    Outcome.ok(folder, "scan @a.toml --vary beta=2,0.5 -o @s");
    assertThat(firstColumns(1)).containsExactly("beta", "2", "0.5");
    List<String> before = Files.readAllLines(folder.resolve("s/scan.csv"));

    Disk.writeAtomically(folder.resolve("s/beta-7/settings.toml"), SMALL);
    assertThat(Outcome.ok(folder, "scan @a.toml --vary beta=1 -o @s").err())
        .contains("unfinished", "beta-7");
    assertThat(firstColumns(1)).containsExactly("beta", "0.5", "1", "2");
    assertThat(Files.readAllLines(folder.resolve("s/scan.csv"))).containsAll(before);

    Outcome.ok(folder, "scan @a.toml --vary lattice=2x3 -o @s");
    assertThat(firstColumns(2))
        .containsExactly("lattice,beta", "2x2,0.5", "2x2,1", "2x2,2", "2x3,1");

    Files.writeString(folder.resolve("s/beta-2/results.json"), "{");
    Outcome.of(folder, "scan @a.toml --vary beta=3 -o @s").assertRefused("beta-2", "damaged");
  }
}
