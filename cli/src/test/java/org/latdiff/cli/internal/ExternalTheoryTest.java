package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;
import tools.jackson.databind.JsonNode;

/**
 * A theory that lives in another program. Built-in ones play that program, and give the exact
 * answers.
 */
class ExternalTheoryTest {
  @TempDir Path folder;

  private void save(String name, String type, int count, int[] shape, IntFunction<double[]> rows)
      throws IOException {
    List<Long> extents =
        IntStream.concat(IntStream.of(count), Arrays.stream(shape)).asLongStream().boxed().toList();
    try (OutputStream out = Files.newOutputStream(folder.resolve(name + ".npy"))) {
      out.write(NpyHeader.encode(type, extents));
      for (int i = 0; i < count; i++) {
        double[] row = rows.apply(i);
        ByteBuffer bytes =
            ByteBuffer.allocate(Double.BYTES * row.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(row);
        out.write(bytes.array());
      }
    }
  }

  private void saveFields(Ensemble chain, double forceFactor) throws IOException {
    FieldSpace space = Spaces.of(chain.theory());
    save("fields", space.isComplex() ? "<c16" : "<f8", chain.size(), space.shape(), chain::field);
    save(
        "forces",
        "<f8",
        chain.size(),
        space.tangentShape(),
        i -> {
          double[] force = new double[space.tangentSize()];
          chain.theory().force(chain.field(i), force);
          Sums.scale(forceFactor, force, force);
          return force;
        });
  }

  private void saveAction(String name, Theory theory, String directory) throws IOException {
    Ensemble fields = EnsembleFiles.read(folder.resolve(directory));
    save(
        name, "<f8", fields.size(), new int[0], i -> new double[] {theory.action(fields.field(i))});
  }

  private static Theory theory(String geometry) {
    return switch (geometry) {
      case "real-sites" -> Phi4.of(Lattice.of(3, 4), 0.35, 0);
      case "angle-links" -> U1.of(Lattice.of(3, 3), 1.5);
      default -> SuN.of(2, Lattice.of(4, 4), 1);
    };
  }

  @ParameterizedTest
  @CsvSource({
    "real-sites, true, 300",
    "real-sites, false, 600",
    "angle-links, true, 300",
    "angle-links, false, 300",
    "su2-links, true, 150",
    "su2-links, false, 150"
  })
  void arraysAloneGiveTheExactLogZ(String geometry, boolean forces, int updates)
      throws IOException {
    Theory theory = theory(geometry);
    saveFields(Hmc.of(theory).generate(4096, 1), 1);
    assertThat(
            Outcome.ok(
                    folder,
                    "import @fields.npy --symmetries sign-flip,translation -o @data --geometry "
                        + geometry
                        + (forces ? " --forces @forces.npy" : ""))
                .err())
        .doesNotContain("warning");
    Outcome.ok(folder, "train @data --width 8 --depth 1 --batch 64 -o @model --updates " + updates);
    Outcome.ok(folder, "sample @model -n 1024 -o @drawn");
    saveAction("action", theory, "drawn");
    JsonNode measured = Outcome.ok(folder, "measure @drawn --action @action.npy --json").json();
    assertThat(measured.get("ess").asDouble()).isGreaterThan(0.6);
    assertThat(measured.get("checks")).isEmpty();
    Outcome.assertAgrees(measured.get("log_z"), theory.exactLogZ().orElseThrow(), 0.03);
    Outcome.assertAgrees(
        measured.at("/observables/action_density"),
        theory.exactValues().getOrDefault("action_density", 0.5),
        0.015);
  }

  @ParameterizedTest
  @CsvSource({
    "real-sites, -1, -1.0|-0.9",
    "real-sites, 2, 2.0|1.9",
    "angle-links, 0.5, 0.5|0.4",
    "su2-links, 2, 2.0|1.9"
  })
  void forcesWithAWrongSignOrFactorAreRefused(String geometry, double factor, String found)
      throws IOException {
    saveFields(Hmc.of(theory(geometry)).generate(4096, 2), factor);
    Outcome refused =
        Outcome.of(
            folder, "import @fields.npy --forces @forces.npy -o @data --geometry " + geometry);
    refused.assertRefused("Schwinger-Dyson", "--forces");
    assertThat(refused.err()).containsPattern("they are (" + found + ")");
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @Test
  void aSmallMisfitStaysWithTheModelsDrawsAndCheckSeesAnotherAction() throws IOException {
    Theory theory = theory("real-sites");
    saveFields(Hmc.of(theory).generate(4096, 3), 1.1);
    assertThat(
            Outcome.ok(
                    folder,
                    "import @fields.npy --forces @forces.npy --geometry real-sites -o @data")
                .err())
        .contains("warning: the forces do not fit");
    Outcome.ok(folder, "train @data --width 8 --depth 1 --updates 300 -o @model");
    Outcome.ok(folder, "sample @model -n 1024 -o @drawn");
    String check =
        "check @model @data --action @own.npy --draws @drawn --draws-action @action.npy --json";
    for (Theory claimed : List.of(theory, Phi4.of(theory.lattice(), 0.2, 0))) {
      saveAction("own", claimed, "data");
      saveAction("action", claimed, "drawn");
      List<String> codes =
          Outcome.ok(folder, check)
              .json()
              .get("checks")
              .valueStream()
              .map(each -> each.get("code").asString())
              .toList();
      assertThat(codes).contains("misfit");
      assertThat(codes.contains("sides-disagree")).isEqualTo(claimed != theory);
    }
    Outcome.ok(folder, "import @fields.npy --geometry real-sites -o @bare");
    assertThat(Outcome.ok(folder, check.replace("@data", "@bare")).out()).contains("training-data");
    Outcome.of(folder, "measure @data --action @own.npy")
        .assertRefused("no weights", "--observable");
    Outcome.of(folder, "report @drawn -o @report.html").assertRefused("no report");
    Outcome.of(folder, "check @model @data").assertRefused("--draws-action");
    Outcome.of(folder, "measure @drawn").assertRefused("--action");
    Outcome.of(folder, "measure @drawn --at g=1").assertRefused("leave out --at");
    Outcome.of(folder, "measure @drawn --action @own.npy").assertRefused("(4096,)", "(1024,)");
    Outcome.of(folder, "sample @model --no-fields -o @table").assertRefused("--no-fields");
    Outcome.of(folder, "train @data --polish 0.5 -o @polished").assertRefused("--polish");
    saveFields(Hmc.of(theory("angle-links")).generate(256, 1), 1);
    Outcome.of(folder, "import @fields.npy --geometry real-sites -o @links")
        .assertRefused("must be angles");
    Outcome.of(folder, "import @fields.npy --geometry su2-links -o @links")
        .assertRefused("(fields, directions, L0");
  }

  @Test
  void givenValuesAreMeasuredAsLatdiffsOwnAre() throws IOException {
    Outcome.ok(folder, "sample phi4-8 --lattice 4x4 -n 256 --steps 12 -o @drawn");
    Ensemble drawn = EnsembleFiles.read(folder.resolve("drawn"));
    save("m", "<f8", 256, new int[0], i -> new double[] {Sums.mean(drawn.field(i))});
    save(
        "pair",
        "<f8",
        256,
        new int[] {2},
        i -> new double[] {Sums.mean(drawn.field(i)), -2 * Sums.mean(drawn.field(i))});
    saveAction(
        "action",
        drawn.theory().with(drawn.theory().lattice(), Map.of("kappa", 0.65, "lambda", 0.5)),
        "drawn");
    JsonNode own = Outcome.ok(folder, "measure @drawn --at kappa=0.65 --json").json();
    JsonNode given =
        Outcome.ok(
                folder,
                "measure @drawn --action @action.npy --observable m=@m.npy --observable"
                    + " pair=@pair.npy --json")
            .json();
    assertThat(given.get("log_z")).isEqualTo(own.get("log_z"));
    assertThat(given.at("/observables/m")).isEqualTo(own.at("/observables/magnetization"));
    assertThat(given.at("/correlators/pair/covariance/0/1").asDouble())
        .isCloseTo(-2 * Math.pow(given.at("/observables/m/error").asDouble(), 2), within(1e-9));
    Outcome.of(folder, "measure @drawn --observable binder=@m.npy").assertRefused("rename");
    save("m", "<f8", 256, new int[0], i -> new double[] {i == 7 ? Double.NaN : 1});
    Outcome.of(folder, "measure @drawn --action @m.npy").assertRefused("field 7");
  }

  @Test
  void forcesOnTooFewFieldsAreCalledUntested() throws IOException {
    saveFields(Hmc.of(theory("real-sites")).generate(8, 2), -1);
    assertThat(
            Outcome.ok(
                    folder,
                    "import @fields.npy --forces @forces.npy --geometry real-sites -o @data")
                .err())
        .contains("too few to show");
  }

  @Test
  void givenValuesNeedTheShardsInOrder() throws IOException {
    for (int shard = 0; shard < 2; shard++) {
      Outcome.ok(
          folder,
          "sample phi4-8 --lattice 4x4 -n 64 --steps 8 --shard " + shard + "/2 -o @" + shard);
    }
    save("index", "<f8", 64, new int[0], i -> new double[] {i});
    Outcome.ok(folder, "measure @0 @1 --observable index=@index.npy");
    Outcome.of(folder, "measure @1 @0 --observable index=@index.npy").assertRefused("out of order");
  }
}
