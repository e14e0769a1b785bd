package org.latdiff.theory.internal.local;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Op;
import org.latdiff.formula.internal.Program;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.RowArithmetic;
import org.latdiff.kernel.internal.Rows;

/**
 * A program on rows of lanes, for one thread. Loads and stores are what it costs, so a product and
 * the sum that it goes into become one pass.
 */
final class RowCode {
  private static final RowArithmetic ARITHMETIC = CHAIN_KERNEL.arithmetic();

  private static final Set<Op> KNOWN =
      EnumSet.of(
          Op.ADD,
          Op.SUBTRACT,
          Op.MULTIPLY,
          Op.DIVIDE,
          Op.ABS,
          Op.SQRT,
          Op.EXP,
          Op.LOG,
          Op.SIN,
          Op.COS);

  /** k a b + l c for a sum or a product, and otherwise a function of a and b. */
  private record Pass(
      Op op, float k, Rows a, @Nullable Rows b, float l, @Nullable Rows c, Rows out) {}

  private final Program program;
  private final Rows[] slots;
  private final Rows spare;
  private final List<Pass> passes = new ArrayList<>();

  /** For up to so many rows at a time, an even number. */
  RowCode(Program program, int rows) {
    this.program = program;
    this.slots = new Rows[program.slots()];
    this.spare = new Rows(rows * CHAINS);
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = new Rows(rows * CHAINS);
      slots[slot].fill(isConstant(slot) ? constant(slot) : 0);
    }
    List<Program.Step> steps = program.steps();
    for (int i = 0; i < steps.size(); i++) {
      Pass pass = pass(steps.get(i));
      Optional<Pass> joined =
          i > 0 && isLastUse(steps.get(i - 1).out(), i)
              ? joined(passes.get(passes.size() - 1), pass)
              : Optional.empty();
      joined.ifPresentOrElse(both -> passes.set(passes.size() - 1, both), () -> passes.add(pass));
    }
  }

  static boolean canRun(Program program) {
    return program.steps().stream().allMatch(step -> KNOWN.contains(step.op()));
  }

  private boolean isConstant(int slot) {
    int first = program.inputs().size();
    return slot >= first && slot < first + program.constants().size();
  }

  private float constant(int slot) {
    return program.constants().get(slot - program.inputs().size()).floatValue();
  }

  private Pass pass(Program.Step step) {
    boolean swaps = isConstant(step.a());
    Rows row = slots[swaps ? step.b() : step.a()];
    int other = swaps ? step.a() : step.b();
    Rows second = isConstant(other) ? null : slots[other];
    float factor = isConstant(other) ? constant(other) : 1;
    float sign = step.op() == Op.SUBTRACT ? -1 : 1;
    Rows out = slots[step.out()];
    return switch (step.op()) {
      case MULTIPLY -> new Pass(Op.MULTIPLY, factor, row, second, 0, null, out);
      case ADD, SUBTRACT ->
          new Pass(
              Op.ADD, swaps ? sign : 1, row, null, swaps ? factor : sign * factor, second, out);
      default -> new Pass(step.op(), 1, slots[step.a()], slots[step.b()], 0, null, out);
    };
  }

  /** Whether nothing after this step reads what the slot holds. */
  private boolean isLastUse(int slot, int step) {
    for (Program.Step later : program.steps().subList(step + 1, program.steps().size())) {
      if (later.a() == slot || later.b() == slot || later.out() == slot) {
        return later.out() == slot;
      }
    }
    return !program.outputs().contains(slot);
  }

  /**
   * One pass for a product and for the next, if that reads the product once and has room for it.
   */
  private static Optional<Pass> joined(Pass product, Pass next) {
    Rows value = product.out;
    boolean isFirst = next.a.equals(value);
    Rows second = next.op == Op.ADD ? next.c : next.b;
    if (product.op != Op.MULTIPLY || isFirst == value.equals(second)) {
      return Optional.empty();
    }
    Rows other = isFirst ? second : next.a;
    if (next.op == Op.ADD) {
      float k = product.k * (isFirst ? next.k : next.l);
      return Optional.of(
          new Pass(Op.ADD, k, product.a, product.b, isFirst ? next.l : next.k, other, next.out));
    }
    Rows b = product.b == null ? other : product.b;
    return next.op == Op.MULTIPLY && (product.b == null || other == null)
        ? Optional.of(new Pass(Op.MULTIPLY, product.k * next.k, product.a, b, 0, null, next.out))
        : Optional.empty();
  }

  List<Input> inputs() {
    return program.inputs();
  }

  /** Where the caller puts one of those. */
  Rows input(int index) {
    return slots[index];
  }

  Rows output(int index) {
    return slots[program.output(index)];
  }

  void run(int rows) {
    int length = rows * CHAINS;
    // The sines are taken two rows at a time.
    int even = (rows + 1) / 2 * Kernel.LANES;
    for (Pass pass : passes) {
      switch (pass.op) {
        case DIVIDE -> ARITHMETIC.divide(pass.a, Objects.requireNonNull(pass.b), pass.out, length);
        case ABS -> ARITHMETIC.abs(pass.a, pass.out, length);
        case SQRT -> ARITHMETIC.sqrt(pass.a, pass.out, length);
        case EXP -> ARITHMETIC.exp(pass.a, pass.out, length);
        case LOG -> ARITHMETIC.log(pass.a, pass.out, length);
        case SIN -> KERNEL.sinCos(pass.a, pass.out, spare, even);
        case COS -> KERNEL.sinCos(pass.a, spare, pass.out, even);
        default -> ARITHMETIC.combine(pass.k, pass.a, pass.b, pass.l, pass.c, pass.out, length);
      }
    }
  }
}
