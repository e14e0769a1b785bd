package org.latdiff.lattice;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;

class LatticeTest {
  @Provide
  Arbitrary<Lattice> lattices() {
    return Arbitraries.integers()
        .between(1, 6)
        .array(int[].class)
        .ofMinSize(1)
        .ofMaxSize(4)
        .map(Lattice::of);
  }

  @Property(seed = "1", tries = 50)
  void aStepChangesOneCoordinateByOne(@ForAll("lattices") Lattice lattice) {
    for (int site = 0; site < lattice.volume(); site++) {
      for (int axis = 0; axis < lattice.dimension(); axis++) {
        int next = lattice.forward(site, axis);
        assertThat(lattice.backward(next, axis)).isEqualTo(site);
        assertThat(lattice.translate(site, lattice.forward(0, axis))).isEqualTo(next);
        for (int other = 0; other < lattice.dimension(); other++) {
          int expected = lattice.coordinate(site, other) + (other == axis ? 1 : 0);
          assertThat(lattice.coordinate(next, other)).isEqualTo(expected % lattice.extent(other));
        }
      }
    }
  }

  @Property(seed = "2", tries = 50)
  void itsNameParsesBack(@ForAll("lattices") Lattice lattice) {
    assertThat(Lattice.parse(lattice.toString())).isEqualTo(lattice);
  }

  @Test
  void sitesAreInCOrder() {
    Lattice lattice = Lattice.of(6, 9);
    assertThat(lattice.forward(0, 0)).isEqualTo(9);
    assertThat(lattice.forward(0, 1)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "0x8, extent of 0",
    "8x-2, extent of -2",
    "8x, cannot read",
    "8.5x8, cannot read",
    "99999999999x2, cannot read",
    "65536x65536, too large"
  })
  void badExtentsAreRefused(String text, String cause) {
    Checks.assertRefused(() -> Lattice.parse(text), cause);
  }
}
