package org.latdiff.theory.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.latdiff.formula.internal.Graph;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Node;
import org.latdiff.formula.internal.Program;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.sites.Offsets;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;

/**
 * A formula at fixed couplings, summed over the sites of a lattice. It runs on columns of sites, in
 * double precision, and threads can share it.
 */
final class LatticeSum {
  /** Sites at a time, whose columns then stay in the nearest cache. */
  private static final int BLOCK = 256;

  private final Lattice lattice;
  private final int components;
  private final Node root;
  private final List<Input> reads;
  private final Runner values;
  private final Runner slopes;

  /** For each offset, the first entry of the field that it reaches from each site. */
  private final Map<List<Integer>, int[]> tables = new HashMap<>();

  /** A program with its tables, and the columns that no thread is using. */
  private record Runner(Program program, List<int[]> tables, Queue<double[][]> idle) {}

  LatticeSum(Node formula, Map<String, Double> couplings, Lattice lattice, int components) {
    this.lattice = lattice;
    this.components = components;
    Graph graph = new Graph();
    this.root = bound(graph, formula, couplings, lattice);
    this.reads = root.inputs();
    long offsets = reads.stream().map(Input::indices).distinct().count();
    Require.heap(
        "a formula of " + offsets + " offsets on " + lattice, 4.0 * offsets * lattice.volume());
    reads.forEach(read -> tables.computeIfAbsent(read.indices(), this::table));
    this.values = runner(List.of(root));
    this.slopes = runner(graph.gradient(root, reads));
  }

  /**
   * A formula with numbers for these couplings, in which each offset has an entry for every axis,
   * and two offsets that reach the same site are one.
   */
  private static Node bound(
      Graph graph, Node formula, Map<String, Double> couplings, Lattice lattice) {
    return graph.copy(
        formula,
        input ->
            input.name().equals(Definition.PHI)
                ? graph.input(
                    new Input(
                        input.name(), Offsets.reduced(lattice, input.indices()), input.component()))
                : graph.constant(Theories.coupling(couplings, input.name())));
  }

  private int[] table(List<Integer> offset) {
    return IntStream.range(0, lattice.volume())
        .map(site -> components * Offsets.reached(lattice, site, offset))
        .toArray();
  }

  private int[] tableOf(Input read) {
    return Objects.requireNonNull(tables.get(read.indices()));
  }

  private Runner runner(List<Node> roots) {
    Program program = new Program(roots);
    return new Runner(
        program,
        program.inputs().stream().map(this::tableOf).toList(),
        new ConcurrentLinkedQueue<>());
  }

  /** The formula at its couplings. */
  Node root() {
    return root;
  }

  /** Σ over the sites. */
  double total(double[] field) {
    double[][] columns = borrow(values);
    double total = 0;
    for (int first = 0; first < lattice.volume(); first += BLOCK) {
      int count = run(values, field, first, columns);
      double[] column = columns[values.program.output(0)];
      total += Sums.total(count == column.length ? column : Arrays.copyOf(column, count));
    }
    values.idle.add(columns);
    return total;
  }

  /** Writes minus the gradient of the total. */
  void force(double[] field, double[] out) {
    double[][] columns = borrow(slopes);
    Arrays.fill(out, 0);
    for (int first = 0; first < lattice.volume(); first += BLOCK) {
      int count = run(slopes, field, first, columns);
      for (int k = 0; k < reads.size(); k++) {
        double[] slope = columns[slopes.program.output(k)];
        int[] table = tableOf(reads.get(k));
        int component = reads.get(k).component();
        for (int i = 0; i < count; i++) {
          out[table[first + i] + component] -= slope[i];
        }
      }
    }
    slopes.idle.add(columns);
  }

  private double[][] borrow(Runner runner) {
    double[][] columns = runner.idle.poll();
    return columns != null ? columns : runner.program.columns(Math.min(BLOCK, lattice.volume()));
  }

  /** Runs on the block of sites that begins at one, and returns their number. */
  private int run(Runner runner, double[] field, int first, double[][] columns) {
    int count = Math.min(BLOCK, lattice.volume() - first);
    for (int k = 0; k < runner.tables.size(); k++) {
      int[] table = runner.tables.get(k);
      int component = runner.program.inputs().get(k).component();
      double[] column = columns[k];
      for (int i = 0; i < count; i++) {
        column[i] = field[table[first + i] + component];
      }
    }
    runner.program.run(columns, count);
    return count;
  }
}
