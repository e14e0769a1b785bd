package org.latdiff.exchange.internal.shape;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.internal.Spaces;

/** Fields whose values have axes of their own, on lattices of more than two dimensions. */
class FieldFormsTest {
  private static final List<Long> LATTICE = List.of(4L, 5L, 6L);
  private static final FieldForms FORMS =
      FieldForms.of(Spaces.of(Geometry.SU2_LINKS, Lattice.of(2, 2), 1), Optional.empty());

  private static List<String> readings(Long... shape) {
    return FORMS.matching(List.of(shape), LATTICE, List.of(0, 1, 2)).stream()
        .map(
            spans ->
                new Layout(-1, -1, spans, Lattice.of(4, 5, 6))
                    .describe(true)
                    .replace(" on 4x5x6", ""))
        .toList();
  }

  @Test
  void matricesOnLinksKeepTheirOwnAxesLast() {
    assertThat(readings(3L, 4L, 5L, 6L, 2L, 2L))
        .containsExactly("(direction, L0, L1, L2, component, component)");
    assertThat(readings(120L, 3L, 2L, 2L))
        .containsExactly("(L0*L1*L2, direction, component, component)");
    assertThat(readings(1440L)).hasSize(2);
    assertThat(readings(2L, 4L, 5L, 6L, 2L, 2L)).isEmpty();
    assertThat(FORMS.latticesIn(List.of(4L, 5L, 6L, 3L, 2L, 2L))).contains(LATTICE);
  }
}
