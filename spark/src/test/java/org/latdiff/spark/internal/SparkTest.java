package org.latdiff.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.Latdiff;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;

/** Spark in this JVM. {@code spark/cluster-check} does the same with a master and workers. */
class SparkTest {
  private static final String GENERATE =
      "generate --theory phi4 --lattice 3x4 --kappa 0.5 --lambda 1 -n 2000 --chains 5";
  private static final String SAMPLE = "sample @model -n 1001 --seed 4";
  private static final String REMOTE =
      " --spark local[2] --spark-conf spark.hadoop.fs.remote.impl=" + Remote.class.getName();
  private static final AtomicInteger FAILURES_LEFT = new AtomicInteger();
  private static Path folder;

  /** Local files under another scheme, whose renames can be made to fail. */
  public static final class Remote extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("remote:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (to.toString().endsWith("part-00003/log_q.npy") && FAILURES_LEFT.getAndDecrement() > 0) {
        throw new IOException("the disk is away");
      }
      return super.rename(from, to);
    }
  }

  private static String run(int status, String line) {
    StringWriter text = new StringWriter();
    String[] words =
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new);
    assertThat(Latdiff.execute(new Console(new PrintWriter(text), new PrintWriter(text), 0), words))
        .as("%s", text)
        .isEqualTo(status);
    return text.toString();
  }

  private static void assertSame(String one, String other) {
    assertThat(Disk.names(folder.resolve(one)))
        .isNotEmpty()
        .isEqualTo(Disk.names(folder.resolve(other)));
    Disk.names(folder.resolve(one))
        .forEach(
            name ->
                assertThat(folder.resolve(one).resolve(name))
                    .hasSameBinaryContentAs(folder.resolve(other).resolve(name)));
  }

  @BeforeAll
  static void runWithoutSpark(@TempDir Path temporary) {
    folder = temporary;
    run(0, GENERATE + " -o @hmc");
    run(0, "train @hmc --updates 200 --width 8 --depth 1 -o @model");
    run(0, SAMPLE + " -o @drawn");
  }

  @Test
  void sparkWritesTheBytesOfOneProcess() {
    run(0, GENERATE + " --spark local[2] -o @hmc-spark");
    run(0, SAMPLE + " --spark local[2] -o @drawn-spark");
    assertSame("hmc-spark", "hmc");
    assertSame("drawn-spark", "drawn");
    assertThat(run(0, SAMPLE + " --spark local[2] -o @drawn-spark")).startsWith("already done");
    assertThat(run(2, SAMPLE + " --steps 3 --spark local[2] -o @drawn-spark"))
        .contains("other work");
  }

  @Test
  void soDoesItForMatricesAndForFermions() {
    for (String line :
        List.of(
            "sample su2-16-b2.2 --lattice 4x4 --steps 4 -n 70",
            "sample schwinger-16 --lattice 4x4 --steps 4 -n 70",
            "generate --theory su3 --lattice 2x3 --beta 1 -n 90 --chains 3")) {
      String name = line.split(" ", -1)[1].replace("--", "");
      run(0, line + " -o @" + name);
      run(0, line + " --spark local[2] -o @" + name + "-spark");
      assertSame(name + "-spark", name);
    }
  }

  @Test
  void itsTasksCarryAFormula() {
    String line = "generate --theory {action='(phi[1]-phi)^2+phi^4'} --lattice 5 -n 90 --chains 3";
    run(0, line + " -o @typed");
    run(0, line + " --spark local[2] -o @typed-spark");
    assertSame("typed-spark", "typed");
  }

  @Test
  void partsWithoutFieldsGiveTheSameEstimates() {
    run(0, SAMPLE + " --spark local[2] --no-fields --keep-parts -o @parts");
    assertThat(Disk.names(folder.resolve("parts/part-00031")))
        .containsExactly("log_q.npy", "meta.json", "observables.npy");
    assertThat(run(0, "measure @parts --json")).isEqualTo(run(0, "measure @drawn --json"));
  }

  @Test
  void aRetriedTaskLeavesNoDuplicate() {
    FAILURES_LEFT.set(2);
    run(0, SAMPLE + REMOTE.replace("local[2]", "local[2,3]") + " -o remote://@retried");
    assertThat(FAILURES_LEFT).hasValue(-1);
    assertThat(Disk.names(folder.resolve("retried"))).hasSize(32).allMatch(Shards::isName);
    run(0, "merge @retried -o @retried-whole");
    assertSame("retried-whole", "drawn");
  }

  @Test
  void aFailedJobGoesOnWithOrWithoutSpark() {
    for (String again : List.of(" --spark local[1] -o @failed", " -o @failed")) {
      Disk.deleteTree(folder.resolve("failed"));
      FAILURES_LEFT.set(1);
      assertThat(run(1, SAMPLE + REMOTE + " -o remote://@failed"))
          .contains("the disk is away", "again");
      assertThat(run(2, "measure @failed")).contains("unfinished");
      run(0, SAMPLE + again);
      assertSame("failed", "drawn");
    }
  }

  @Test
  void aScanGivesTheSameTableAnywhere() throws IOException {
    Files.writeString(
        folder.resolve("scan.toml"),
        "[theory]\n"
            + "name = 'u1'\n"
            + "lattice = '3x3'\n"
            + "beta = 1\n"
            + "[generate]\n"
            + "n = 512\n"
            + "[train]\n"
            + "updates = 50\n"
            + "[sample]\n"
            + "n = 256\n");
    String scan = "scan @scan.toml --vary beta=0.5,1";
    run(0, scan + " -o @scan");
    run(0, scan + " --spark local[2] -o @scan-spark");
    run(0, scan + REMOTE + " -o remote://@scan-remote");
    for (String other : List.of("scan-spark", "scan-remote")) {
      assertThat(folder.resolve(other + "/scan.csv"))
          .hasSameBinaryContentAs(folder.resolve("scan/scan.csv"));
      assertSame(other + "/beta-1/samples", "scan/beta-1/samples");
    }
  }

  @Test
  void nothingListensBeyondLoopbackUnlessAsked() {
    SparkConf usual = SparkConnector.settings("local[2]", Map.of());
    assertThat(usual.get("spark.driver.host")).isEqualTo("127.0.0.1");
    assertThat(usual.get("spark.ui.enabled")).isEqualTo("false");
    assertThat(
            SparkConnector.settings("local", Map.of("spark.ui.enabled", "true"))
                .get("spark.ui.enabled"))
        .isEqualTo("true");
    assertThatThrownBy(() -> SparkConnector.settings("spark://head.invalid:7077", Map.of()))
        .hasMessageContaining("spark.driver.host");
  }

  @Test
  void badInputLeavesNothingBehind() {
    assertThat(run(2, SAMPLE + " --spark lokal -o @new")).contains("local[N]").hasLineCount(1);
    assertThat(run(2, SAMPLE + " --spark local[x] -o @new"))
        .contains("cannot start")
        .hasLineCount(1);
    assertThat(run(2, SAMPLE + " --spark local -o nowhere://@new"))
        .contains("Hadoop")
        .hasLineCount(1);
    assertThat(run(2, SAMPLE + " --spark local -o @")).contains("other work").hasLineCount(1);
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @Test
  void itUsesOnlyThePublicLibrary() {
    ArchRuleDefinition.noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org\\.latdiff\\.(?!spark\\.)(.*\\.)?internal\\..*")
        .check(
            new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("org.latdiff.spark"));
  }

  @Test
  void aUriNeedsOnlyOneSlash() {
    run(0, SAMPLE + " --spark local[2] -o file:@one-slash");

    assertSame("one-slash", "drawn");
  }

  @Test
  void withoutSparkAUriIsNotTakenForADirectory() {
    for (String line : List.of(SAMPLE, "merge @drawn", "train @hmc --updates 1")) {
      assertThat(run(2, line + " -o file:@new")).contains("URI").hasLineCount(1);
    }
  }

  @Test
  void aMissingFileSystemIsNamedInOneLine() {
    assertThat(
            run(
                2,
                SAMPLE
                    + " --spark local --spark-conf spark.hadoop.fs.gone.impl=org.example.Gone -o"
                    + " gone:@new"))
        .contains("org.example.Gone", "class path")
        .hasLineCount(1);
  }

  /** Each job ends its application, so nothing of one may be needed after it. */
  @Test
  void aClusterAndItsLocationsOutliveAJob() throws IOException {
    try (Cluster cluster = new SparkConnector().connect("local[2]", Map.of(), Listener.DEAF)) {
      Cluster.Location drawn = cluster.locate(folder.resolve("drawn").toString());
      for (int job = 0; job < 2; job++) {
        assertThat(cluster.share("listing", 2, index -> drawn.names().get(index), true))
            .containsExactly("configs.npy", "log_q.npy");
        assertThat(drawn.names()).hasSize(3);
      }
    }
  }

  @Test
  void theLauncherGivesADriverTheFlagsThatSparkWould() throws IOException {
    assertThat(Files.readString(Path.of("../cli/src/main/dist/bin/jvm-flags.txt")).split("\\s+"))
        .contains(
            JavaModuleOptions.defaultModuleOptions()
                .replace("-XX:+IgnoreUnrecognizedVMOptions ", "")
                .split(" "));
  }
}
