package org.latdiff.theories.internal.u1;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Curl;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.gauge.FluxShift;
import org.latdiff.util.internal.Angles;

class InstantonShiftTest {
  @Property(seed = "1", tries = 20)
  void theInstantonSpreadsOneUnitOfChargeEvenly(
      @ForAll @IntRange(min = 2, max = 9) int rows,
      @ForAll @IntRange(min = 2, max = 9) int columns) {
    Lattice lattice = Lattice.of(rows, columns);
    double[] links = FluxShift.unitFlux(lattice, 0, 1);
    double[] plaquettes = Curl.of(lattice, links);
    Angles.wrap(plaquettes);
    assertThat(Arrays.stream(plaquettes))
        .allMatch(p -> Math.abs(p - 2 * Math.PI / lattice.volume()) < 1e-12);
    assertThat(U1.TOPOLOGICAL_CHARGE.measurements().get(0).of(U1.of(lattice, 1), links))
        .isEqualTo(1);
  }
}
