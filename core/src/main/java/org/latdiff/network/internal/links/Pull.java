package org.latdiff.network.internal.links;

/** The pull n on a link, which is the sum of its {@link PullTerms}, and its divergence. */
final class Pull {
  /** The matrix n U. */
  final int velocity;

  /** ∇·n. */
  final int divergence;

  Pull(Weights weights, Loops loops, int width) {
    MatrixRows matrices = loops.matrices;
    int components = matrices.program.rows(matrices.group.dimension());
    int total = matrices.program.rows(1);
    PullTerms terms = new PullTerms(weights, loops, width, 0.02);
    matrices.program.sums(sums -> terms.addTo(sums, term -> total, term -> components));
    this.divergence = total;
    this.velocity =
        matrices.multiply(matrices.algebra(components), false, loops.link, false, matrices.fresh());
  }
}
