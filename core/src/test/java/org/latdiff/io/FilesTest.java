package org.latdiff.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.BadInputException;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Rng;

class FilesTest {
  private static final Theory THEORY = U1.of(Lattice.of(2, 3), 1.5);
  private static final Ensemble CHAINS = Hmc.of(THEORY).generate(100, 1);
  private static final Model MODEL =
      Trainer.of(THEORY).localNetwork(4, 1).updates(20).fit(CHAINS, 1);
  private static final Ensemble DRAWS = Sampler.of(MODEL).steps(4).draw(5, 2);

  private static Path folder;

  @BeforeAll
  static void writeFiles(@TempDir Path temporary) {
    folder = temporary;
    EnsembleFiles.write(CHAINS, folder.resolve("chains"));
    EnsembleFiles.write(DRAWS, folder.resolve("draws"));
    ModelFiles.write(MODEL, folder.resolve("model"));
  }

  @Test
  void whatIsWrittenReadsBack() {
    Ensemble chains = EnsembleFiles.read(folder.resolve("chains"));
    Checks.assertSameFields(CHAINS, chains, 100);
    assertThat(StoredEnsemble.of(chains).provenance())
        .isEqualTo(StoredEnsemble.of(CHAINS).provenance());
    Checks.assertSameFields(DRAWS, EnsembleFiles.read(folder.resolve("draws")), 5);
    Checks.assertSameFields(
        DRAWS, Sampler.of(ModelFiles.read(folder.resolve("model"))).steps(4).draw(5, 2), 5);
    assertThat(Disk.names(folder.resolve("draws")))
        .containsExactly("configs.npy", "log_q.npy", "meta.json");
  }

  @Test
  void theArraysAreLaidOutAsNumpyExpects() throws IOException {
    ByteBuffer configs =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("draws/configs.npy")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(new String(configs.array(), 0, 128, StandardCharsets.ISO_8859_1))
        .startsWith(
            "\u0093NUMPY\u0001\u0000v\u0000{'descr': '<f4', 'fortran_order': False, 'shape': (5, 2,"
                + " 2, 3), }")
        .endsWith(" \n");
    assertThat(configs.capacity()).isEqualTo(128 + 5 * 12 * 4);
    assertThat((double) configs.getFloat(128 + 4 * (3 * 12 + 7))).isEqualTo(DRAWS.field(3)[7]);
    ByteBuffer logQ =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("draws/log_q.npy")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(new String(logQ.array(), StandardCharsets.ISO_8859_1)).contains("'<f8'", "(5,)");
    assertThat(logQ.getDouble(128 + 8 * 4)).isEqualTo(DRAWS.logQ(4));
  }

  @Test
  void nothingIsOverwritten() {
    Checks.assertRefused(() -> EnsembleFiles.write(DRAWS, folder.resolve("chains")), "other work");
    Checks.assertRefused(() -> EnsembleFiles.write(DRAWS, folder), "other work");
    Checks.assertRefused(() -> ModelFiles.write(MODEL, folder.resolve("model")), "exists");
    assertThat(EnsembleFiles.read(folder.resolve("chains")).size()).isEqualTo(100);
  }

  private static void use(String name) {
    if (name.equals("model")) {
      ModelFiles.read(folder.resolve(name));
    } else {
      Analysis.of(EnsembleFiles.read(folder.resolve("draws")));
    }
  }

  private static Throwable failureAfter(String name, UnaryOperator<byte[]> damage)
      throws IOException {
    byte[] sound = Files.readAllBytes(folder.resolve(name));
    try {
      Files.write(folder.resolve(name), damage.apply(sound.clone()));
      return catchThrowable(() -> use(name));
    } finally {
      Files.write(folder.resolve(name), sound);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "draws/configs.npy", "draws/log_q.npy", "draws/meta.json"})
  void aFileCutAnywhereIsRefusedByName(String name) throws IOException {
    long size = Files.size(folder.resolve(name));
    // JSON is whole without its last newline.
    for (long length = 0; length < size - 1; length += 1 + length / 20) {
      int kept = (int) length;
      assertThat(failureAfter(name, bytes -> Arrays.copyOf(bytes, kept)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "draws/configs.npy", "draws/meta.json"})
  void aChangedByteNeverCrashesAReader(String name) throws IOException {
    Rng random = Rng.of(1, name, 0);
    String likely = "0123456789-e.,:\"[]{} ";
    int refusals = 0;
    for (int trial = 0; trial < 600; trial++) {
      Throwable failure =
          failureAfter(
              name,
              bytes -> {
                bytes[random.below(bytes.length)] =
                    (byte)
                        (random.sign() > 0
                            ? random.below(256)
                            : likely.charAt(random.below(likely.length())));
                return bytes;
              });
      if (failure != null) {
        assertThat(failure).isInstanceOf(BadInputException.class);
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }

  @Test
  void aLaterFormatAsksForAnUpgrade() throws IOException {
    Throwable failure =
        failureAfter(
            "draws/meta.json",
            bytes ->
                new String(bytes, StandardCharsets.UTF_8)
                    .replace("\"format_version\": 1", "\"format_version\": 99")
                    .getBytes(StandardCharsets.UTF_8));
    assertThat(failure).isInstanceOf(BadInputException.class).hasMessageContaining("upgrade");
  }

  @Test
  void warningsKeepTheirCodesAndNumbersAndBareTextsStillCastDoubt(@TempDir Path own)
      throws IOException {
    Ensemble hasty =
        Hmc.of(THEORY).with(Settings.NONE.with(HmcSettings.THERMALISATION, 1)).generate(4096, 1);
    EnsembleFiles.write(hasty, own);
    List<Warning> checks = Analysis.of(EnsembleFiles.read(own)).checks();
    Path meta = own.resolve("meta.json");
    Files.writeString(meta, Files.readString(meta).replace("\"checks\"", "\"other\""));

    assertThat(checks)
        .isEqualTo(Analysis.of(hasty).checks())
        .extracting(Warning::code)
        .containsExactly("short-thermalisation");
    assertThat(Analysis.of(EnsembleFiles.read(own)).checks())
        .containsExactly(Warning.doubt("recorded", checks.get(0).text()));
  }
}
