package org.latdiff.variates.internal.integration;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.internal.Chains;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.bases.Bases;

/**
 * That of one chain of any theory, with the fixed variates of its fields. The slope is not timed,
 * since it is found here by differences, and code for one theory has it almost for nothing.
 */
final class FieldIntegrand implements Integrand {
  private final Theory theory;
  private final Chains chain;
  private final Pace pace;
  private final Measurement slope;
  private final boolean hasVariates;
  private @Nullable Variates variates;

  /** For a chain that is thermalised. */
  FieldIntegrand(Theory theory, Chains chain, Pace pace, Measurement slope) {
    this.theory = theory;
    this.chain = chain;
    this.pace = pace;
    this.slope = slope;
    this.hasVariates = Bases.hasFixed(ensembleOf(List.of(chain.field(0).clone())));
  }

  @Override
  public int chains() {
    return 1;
  }

  @Override
  public int sites() {
    return theory.lattice().volume();
  }

  @Override
  public int fewest() {
    return LANES;
  }

  @Override
  public Batch next(boolean wanted) {
    boolean withVariates = wanted && hasVariates;
    List<double[]> fields = new ArrayList<>();
    List<double[]> forces = new ArrayList<>();
    double[][][] rows = new double[LANES][1][];
    double updating = 0;
    double varying = 0;
    for (double[][] row : rows) {
      double start = CpuClock.seconds();
      chain.advance(pace, 1);
      double updated = CpuClock.seconds();
      updating += updated - start;
      if (withVariates) {
        fields.add(chain.field(0).clone());
        forces.add(new double[Spaces.of(theory).tangentSize()]);
        theory.force(chain.field(0), forces.get(forces.size() - 1));
        varying += CpuClock.seconds() - updated;
      }
      row[0] = new double[] {slope.of(theory, chain.field(0))};
    }
    if (withVariates) {
      Variates basis = basis(fields);
      varying -= CpuClock.seconds();
      double[][] values = basis.at(fields, forces);
      varying += CpuClock.seconds();
      for (int n = 0; n < LANES; n++) {
        rows[n][0] = Arrays.copyOf(rows[n][0], 1 + basis.count());
        System.arraycopy(values[n], 0, rows[n][0], 1, basis.count());
      }
    }
    return new Batch(rows, updating, varying);
  }

  /** It takes its scales from the first fields, which belong to the trial and never count. */
  private Variates basis(List<double[]> fields) {
    if (variates == null) {
      variates = Bases.fixed(ensembleOf(fields)).get();
    }
    return variates;
  }

  private StoredEnsemble ensembleOf(List<double[]> fields) {
    Provenance made = new Provenance(() -> "chain", 0, List.of(fields.size()), List.of());
    return new StoredEnsemble(theory, fields.size(), made) {
      @Override
      public float[] storedField(int index) {
        return description().space().stored(fields.get(index));
      }
    };
  }
}
