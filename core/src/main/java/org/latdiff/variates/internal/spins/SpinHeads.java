package org.latdiff.variates.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.TimedMatrix;
import org.latdiff.variates.internal.spins.RowSums.Term;
import org.latdiff.variates.internal.spins.SiteCalculus.Arrow;
import org.latdiff.variates.internal.spins.SiteCalculus.Head;
import org.latdiff.variates.internal.spins.SiteCalculus.Pull;
import org.latdiff.variates.internal.spins.SiteCalculus.Scalar;

/**
 * The vector fields at a site, all of which turn with the field under O(N). Pulls serve single
 * numbers, and heads also answer to a source. The simplest come first.
 */
final class SpinHeads {
  /** Each is a sum of pulls. */
  final List<List<Pull>> pulls = new ArrayList<>();

  /** The first is P itself. */
  final List<Head> heads = new ArrayList<>();

  private final RowProgram program;
  private final SiteCalculus site;
  private final RowSums sums;
  private final Surroundings.Seen seen;

  /** The fixed ones. */
  SpinHeads(RowProgram program, SiteCalculus site, Surroundings.Seen seen) {
    this.program = program;
    this.site = site;
    this.sums = site.sums;
    this.seen = seen;
    heads.add(site.diagonal(site.constant(ONE)));
    if (!site.onSphere) {
      addRadial();
    }
    addPulls();
    addHeads();
  }

  private void add(Scalar factor, Arrow direction) {
    pulls.add(List.of(site.pull(factor, direction)));
  }

  /** The force grows so fast with the length that a good field must not, so these saturate. */
  private void addRadial() {
    Scalar square = site.along(site.own());
    Scalar length = site.activated(program, List.of(square), k -> new Term(-1, ONE, ONE)).get(0);
    Arrow near = Arrow.fixed(seen.near());
    for (Scalar factor : List.of(site.constant(ONE), length, site.product(length, length))) {
      add(factor, site.own());
      heads.add(site.outer(site.pull(factor, site.own()), site.own()));
    }
    add(site.along(near), site.own());
    add(site.along(Arrow.fixed(seen.far())), site.own());
    add(length, near);
    add(length, Arrow.fixed(seen.far()));
    heads.add(site.diagonal(length));
    heads.add(site.diagonal(site.product(length, length)));
    heads.add(site.outer(site.pull(site.constant(ONE), site.own()), near));
  }

  private void addPulls() {
    Scalar one = site.constant(ONE);
    Arrow near = Arrow.fixed(seen.near());
    Arrow far = Arrow.fixed(seen.far());
    Scalar bond = site.along(near);
    Stream.of(near, Arrow.fixed(seen.second()), far, Arrow.fixed(seen.bound()))
        .forEach(w -> add(one, w));
    pulls.add(
        seen.neighbours().stream()
            .map(Arrow::fixed)
            .map(w -> site.pull(site.along(w), w))
            .toList());
    for (Arrow w : List.of(near, far)) {
      add(bond, w);
      add(site.constant(sums.dot(seen.near(), seen.near())), w);
      add(site.along(far), w);
      add(site.constant(sums.dot(seen.near(), seen.far())), w);
    }
    add(site.constant(sums.dot(seen.far(), seen.far())), far);
    add(site.product(bond, bond), near);
    List<int[]> oriented = seen.oriented();
    Stream.of(oriented.get(0), oriented.get(5)).forEach(w -> add(one, Arrow.fixed(w)));
  }

  /** A source turns the spins near it in the plane that it makes with them: M = (n·w) P − Pw nᵀ. */
  private void addHeads() {
    Scalar one = site.constant(ONE);
    Arrow near = Arrow.fixed(seen.near());
    Arrow far = Arrow.fixed(seen.far());
    for (int[] rows : seen.oriented()) {
      Arrow w = Arrow.fixed(rows);
      heads.add(site.diagonal(site.along(w)).plus(-1, site.outer(site.pull(one, w), site.own())));
    }
    heads.add(site.diagonal(site.along(near)));
    heads.add(site.diagonal(site.along(far)));
  }

  /**
   * Adds a layer of units σ(n·v + b), each with a pull along w and the head σ (P + Pw zᵀ). The
   * vectors v, w and z are mixtures of the surroundings, and b comes from a network that sees all
   * their products.
   */
  void addUnits(Parameters parameters, List<int[]> heard, int width, int depth) {
    List<int[]> around = new ArrayList<>(seen.oriented().subList(0, 3));
    around.addAll(List.of(seen.second(), seen.bound()));
    around.addAll(heard);
    int biases = biases(parameters, around, width, depth);
    List<int[]> all = Stream.concat(around.stream(), Stream.of(site.spin)).toList();
    int[] inputs =
        IntStream.range(0, site.spin.length)
            .map(a -> sums.gather(all.stream().map(w -> List.of(new Term(1, ONE, w[a]))).toList()))
            .toArray();
    // On a sphere, a multiple of n adds nothing to v or w.
    int count = site.onSphere ? around.size() : all.size();
    List<Arrow> v =
        mixed(
            TimedMatrix.constant(parameters, "v", count, width, 3),
            count == all.size(),
            count,
            inputs,
            width);
    List<Arrow> w =
        mixed(
            TimedMatrix.constant(parameters, "w", count, width, 1.5),
            count == all.size(),
            count,
            inputs,
            width);
    List<Arrow> z =
        mixed(
            TimedMatrix.constant(parameters, "z", all.size(), width, 1.5),
            true,
            all.size(),
            inputs,
            width);
    List<Scalar> units =
        site.activated(
            program, v.stream().map(site::along).toList(), k -> new Term(1, ONE, biases + k));
    for (int k = 0; k < width; k++) {
      Pull pull = site.pull(units.get(k), w.get(k));
      pulls.add(List.of(pull));
      heads.add(site.diagonal(units.get(k)).plus(1, site.outer(pull, z.get(k))));
    }
  }

  private int biases(Parameters parameters, List<int[]> around, int width, int depth) {
    List<List<Term>> products = new ArrayList<>(List.of(List.of(new Term(1, ONE, ONE))));
    for (int i = 0; i < around.size(); i++) {
      for (int[] other : around.subList(0, i + 1)) {
        products.add(RowSums.dotTerms(around.get(i), other));
      }
    }
    int inputs = sums.gather(products);
    sums.flush();
    int rows =
        program.mix(
            TimedMatrix.constant(parameters, "products", products.size(), width, 3), inputs);
    for (int layer = 0; layer < depth; layer++) {
      program.activate(rows, width);
      rows = program.mix(TimedMatrix.constant(parameters, "layer" + layer, width, width, 4), rows);
    }
    return rows;
  }

  /** The same mixtures of each component. The last column of the matrix may be that of n. */
  private List<Arrow> mixed(
      TimedMatrix matrix, boolean withOwn, int count, int[] inputs, int width) {
    int last = program.rows(count) + count - 1;
    sums.set(last, List.of(new Term(1, ONE, ONE)));
    sums.flush();
    int own = withOwn ? program.mix(matrix, last - count + 1) : RowSums.NONE;
    int[] outputs = Arrays.stream(inputs).map(first -> program.mix(matrix, first)).toArray();
    return IntStream.range(0, width)
        .mapToObj(
            k ->
                new Arrow(
                    Arrays.stream(outputs).map(first -> first + k).toArray(),
                    withOwn ? own + k : RowSums.NONE))
        .toList();
  }
}
