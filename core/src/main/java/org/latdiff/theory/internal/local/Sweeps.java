package org.latdiff.theory.internal.local;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Program;
import org.latdiff.kernel.internal.ChainKernel;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.internal.update.Colouring;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Rng;

/** Sweeps of a cycle of {@link Proposals}, with a row of chains at each site. */
final class Sweeps implements LaneUpdate {
  private final Stencil stencil;
  private final FieldSpace space;
  private final int components;
  private final boolean angles;
  private final Rows phi;
  private final Rows dice = new Rows(Stencil.RUN * CHAINS);
  private final int[] streams = new int[ChainKernel.WORDS * CHAINS];
  private final List<RowCode> cycle;

  Sweeps(Stencil stencil, List<Program> programs) {
    this.stencil = stencil;
    this.space = stencil.action().space();
    this.components = stencil.action().components();
    this.angles = space instanceof Torus;
    this.phi = new Rows(stencil.rows() * CHAINS);
    Map<Program, RowCode> codes = new HashMap<>();
    this.cycle =
        programs.stream().map(program -> codes.computeIfAbsent(program, this::code)).toList();
  }

  /** That of a proposal. */
  RowCode code(Program program) {
    return new RowCode(program, Stencil.RUN);
  }

  @Override
  public void seed(int lane, Rng random) {
    LaneUpdate.seed(streams, lane, random);
  }

  @Override
  public void set(int lane, double[] field) {
    double[] values = angles ? Angles.phases(field) : field;
    for (int a = 0; a < components; a++) {
      for (int site = 0; site < stencil.volume(); site++) {
        phi.set(stencil.row(site, a) * CHAINS + lane, (float) values[site * components + a]);
      }
    }
  }

  @Override
  public void get(int lane, double[] field) {
    double[] values = angles ? new double[2 * field.length] : field;
    for (int a = 0; a < components; a++) {
      for (int site = 0; site < stencil.volume(); site++) {
        values[site * components + a] = value(stencil.row(site, a), lane);
      }
    }
    for (int site = 0; angles && site < field.length; site++) {
      field[site] = StrictMath.atan2(values[2 * site + 1], values[2 * site]);
    }
    space.normalise(field);
  }

  float value(int row, int lane) {
    return phi.get(row * CHAINS + lane);
  }

  @Override
  public void sweep(int lanes, int sweeps) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      sweep(cycle.get(sweep % cycle.size()), lanes);
    }
  }

  /** One step at every site. */
  void sweep(RowCode step, int lanes) {
    for (Colouring.Run run : stencil.runs()) {
      evaluate(step, run, lanes);
      CHAIN_KERNEL.uniforms(streams, lanes, dice, run.length());
      for (int a = 0; a < components; a++) {
        int first = a * stencil.volume() + run.first();
        CHAIN_KERNEL.accept(
            phi, first, step.output(components), step.output(a), dice, lanes, run.length());
      }
    }
  }

  /** Runs a program on some sites, and leaves the fields as they are. */
  void evaluate(RowCode code, Colouring.Run run, int lanes) {
    int rows = run.length();
    for (int k = 0; k < code.inputs().size(); k++) {
      Input input = code.inputs().get(k);
      switch (input.name()) {
        case LocalAction.OWN ->
            code.input(k)
                .copy(
                    0,
                    phi,
                    (input.component() * stencil.volume() + run.first()) * CHAINS,
                    rows * CHAINS);
        case LocalAction.SUM -> {
          int[] starts = stencil.starts(input.indices().get(0));
          CHAIN_KERNEL.sumRows(
              phi,
              starts,
              starts.length / stencil.volume(),
              run.first(),
              lanes,
              code.input(k),
              rows);
        }
        default -> CHAIN_KERNEL.uniforms(streams, lanes, code.input(k), rows);
      }
    }
    code.run(rows);
  }
}
