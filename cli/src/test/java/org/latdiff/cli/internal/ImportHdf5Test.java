package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Resources;

/** Files that h5py wrote, in which each dataset counts from 1 to 105 in the shape (7, 5, 3). */
class ImportHdf5Test {
  private static final String PHI4 = " --theory phi4 --kappa 0.3 --lambda 1 -o @out";

  @TempDir Path folder;

  private static byte[] file(String version) {
    return Resources.bytes(ImportHdf5Test.class, "/hdf5/" + version + ".h5");
  }

  private Outcome imported(byte[] file, String flags) throws IOException {
    Files.write(folder.resolve("a.h5"), file);
    Disk.deleteTree(folder.resolve("out"));
    return Outcome.of(folder, "import @a.h5 " + flags + PHI4);
  }

  private void assertHolds(Outcome outcome, int... configurations) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Ensemble read = EnsembleFiles.read(folder.resolve("out"));
    assertThat(
            IntStream.range(0, read.size())
                .mapToObj(read::field)
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .containsExactly(
            Arrays.stream(configurations)
                .flatMap(n -> IntStream.rangeClosed(15 * n + 1, 15 * n + 15))
                .asDoubleStream()
                .toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "compact",
        "single",
        "implicit",
        "fixed_wider",
        "fixed_paged",
        "extensible_first",
        "extensible_middle",
        "extensible_last",
        "extensible_paged",
        "tree",
        "tree_filtered",
        "filter_passed_over",
        "checksum_first",
        "bare_edges",
        "named_type"
      })
  void everyIndexAndLargestShapeBesideDatasetsThatCannotBeRead(String dataset) throws IOException {
    for (String version : List.of("earliest", "latest")) {
      assertHolds(imported(file(version), "--dataset " + dataset), 0, 1, 2, 3, 4, 5, 6);
    }
  }

  @ParameterizedTest
  @CsvSource({"virtual, virtual storage", "external, external files", "scaled, scaleoffset"})
  void whatCannotBeReadIsNamedWithTheLineThatConvertsIt(String dataset, String feature)
      throws IOException {
    imported(file("latest"), "--dataset " + dataset)
        .assertRefused(
            feature, "h5py.File('" + folder.resolve("a.h5") + "', 'r')['/" + dataset + "'][...]");
  }

  private static byte[] withBitFlipped(byte[] file, byte[] marker, int after) {
    int at =
        new String(file, StandardCharsets.ISO_8859_1)
            .indexOf(new String(marker, StandardCharsets.ISO_8859_1));
    assertThat(at).isPositive();
    byte[] changed = file.clone();
    changed[at + after] ^= (byte) 0x80;
    return changed;
  }

  @ParameterizedTest
  @ValueSource(strings = {"earliest", "latest"})
  void aFlippedSignFailsTheChecksumOfItsChunk(String version) throws IOException {
    byte[] third = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putFloat(1031).array();
    assertThat(imported(file(version), "--dataset checked").status()).isZero();
    imported(withBitFlipped(file(version), third, 3), "--dataset checked")
        .assertRefused("checksum", "[2, 0, 0]");
  }

  @ParameterizedTest
  @CsvSource({
    "FADB, fixed_wider",
    "EAIB, extensible_first",
    "EASB, extensible_first",
    "EADB, extensible_first"
  })
  void aDamagedIndexFailsItsChecksum(String signature, String dataset) throws IOException {
    imported(
            withBitFlipped(file("latest"), signature.getBytes(StandardCharsets.US_ASCII), 18),
            "--dataset " + dataset)
        .assertRefused("Checksum");
  }

  @ParameterizedTest
  @ValueSource(strings = {"contiguous", "fixed", "extensible", "filled", "nan", "partly"})
  void whatWasNeverWrittenIsNamedAndCanBeLeftOut(String dataset) throws IOException {
    for (String version : List.of("earliest", "latest")) {
      String flags = "--dataset unwritten/" + dataset;
      imported(file(version), flags)
          .assertRefused("configurations 2 to 3, 6 were never written", "--drop-unwritten");
      Outcome outcome = imported(file(version), flags + " --drop-unwritten");
      assertHolds(outcome, 0, 1, 4, 5);
      assertThat(outcome.err()).contains("2 to 3, 6", "left out");
    }
  }

  @Test
  void fieldsBesideALogQAreNotTakenForAChain() throws IOException {
    imported(file("draws"), "").assertRefused("/log_q", "--as-chain");
    assertHolds(imported(file("draws"), "--as-chain"), 0, 1, 2, 3, 4, 5, 6);
  }

  @Test
  void aGroupWithVeryManyNames() throws IOException {
    try (InputStream in =
        new GZIPInputStream(
            new ByteArrayInputStream(Resources.bytes(getClass(), "/hdf5/large_group.h5.gz")))) {
      assertHolds(imported(in.readAllBytes(), ""), 0, 1, 2, 3, 4, 5, 6);
    }
  }
}
