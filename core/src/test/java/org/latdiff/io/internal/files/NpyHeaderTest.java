package org.latdiff.io.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class NpyHeaderTest {
  @Property(seed = "1", tries = 100)
  void aHeaderReadsBackAndAlignsItsData(
      @ForAll @Size(max = 9) List<@IntRange(max = 2_000_000_000) Integer> extents)
      throws IOException {
    List<Long> shape = extents.stream().map(Integer::longValue).toList();
    byte[] bytes = NpyHeader.encode("<f4", shape);
    Path file = Files.write(Files.createTempFile("header", ".npy"), bytes);
    try (InputStream in = Files.newInputStream(file)) {
      assertThat(NpyHeader.read(in, file))
          .isEqualTo(new NpyHeader("<f4", false, shape, bytes.length));
      assertThat(bytes.length % 64).isZero();
    } finally {
      Files.delete(file);
    }
  }
}
