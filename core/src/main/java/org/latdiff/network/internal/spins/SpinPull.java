package org.latdiff.network.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.network.internal.rows.RowProgram;

/**
 * The pull on a spin n, from vectors and numbers that do not depend on it. It is Σ y(n·W + b) V
 * over the units, with W and V sums of those vectors, so its divergence is Σ y′ W·V exactly. On the
 * sphere each V loses its part along n. Off it, W and V may gain a multiple of n.
 */
final class SpinPull {
  /** That of a clock with eight hours. */
  private static final int HIGHEST_HARMONIC = 8;

  /** factor · left · right. */
  private record Product(double factor, int left, int right) {}

  private final Layers layers;
  private final RowProgram program;
  private final int[] spin;
  private final int n;
  private final List<List<Product>> components = new ArrayList<>();

  /** The divergence, as far as it does not come from the multiple of n. */
  private final List<Product> spread = new ArrayList<>();

  /** The multiple of n in the pull. */
  private final List<Product> radial = new ArrayList<>();

  SpinPull(Layers layers, RowProgram program, int[] spin) {
    this.layers = layers;
    this.program = program;
    this.spin = spin;
    this.n = spin.length;
    IntStream.range(0, n).forEach(a -> components.add(new ArrayList<>()));
  }

  /** Adds a layer of units and one constant one, times a share. */
  void add(String name, Message in, double share) {
    int width = layers.width;
    boolean unit = layers.spins.unit();
    int[] w = layers.mix(program, name + ".arguments", in, width, 1);
    int[] v = layers.mix(program, name + ".vectors", in, width, 0);
    int[] direct = layers.mix(program, name + ".direct", in, 1, 0);
    int shift = layers.invariants(program, name, in, layers.mixtures(program, name, in));
    int alongW = alongSpin(w);
    int alongV = alongSpin(v);
    int y = program.rows(width);
    int products = program.rows(width);
    program.sums(
        sums -> {
          for (int h = 0; h < width; h++) {
            sums.add(y + h, 2, alongW + h, ONE);
            sums.add(y + h, 1, shift + h, ONE);
            for (int a = 0; a < n; a++) {
              sums.add(products + h, 1, w[a] + h, v[a] + h);
            }
            sums.add(products + h, unit ? -1 : 0, alongW + h, alongV + h);
          }
        });
    Units units = new Units(y, products);
    Units whole = unit ? units : withSpin(name, units, alongW, alongV, share);
    program.activate(whole.y(), width);
    int slopes = program.rows(width);
    program.sums(
        sums -> {
          for (int h = 0; h < width; h++) {
            sums.add(slopes + h, 0.5, ONE, ONE);
            sums.add(slopes + h, -2, whole.y() + h, whole.y() + h);
          }
        });
    for (int a = 0; a < n; a++) {
      components.get(a).add(new Product(share, direct[a], ONE));
      for (int h = 0; h < width; h++) {
        components.get(a).add(new Product(share, whole.y() + h, v[a] + h));
      }
    }
    IntStream.range(0, width)
        .forEach(h -> spread.add(new Product(share, slopes + h, whole.products() + h)));
  }

  /** The rows of each unit's argument, which becomes its value, and those of W·V. */
  private record Units(int y, int products) {}

  /** The units of a free vector, whose argument gains c |n|², and whose V gains d n. */
  private Units withSpin(String name, Units units, int alongW, int alongV, double share) {
    int width = layers.width;
    int c = program.mix(layers.matrix(name + ".squares", 1, width, 0.5), ONE);
    int d = program.mix(layers.matrix(name + ".radial", 1, width + 1, 0), ONE);
    int square = program.rows(1);
    program.sums(sums -> Arrays.stream(spin).forEach(row -> sums.add(square, 1, row, row)));
    // The gradient of half the argument is W + 2c n; this is its product with n.
    int outwards = program.rows(width);
    Units whole = new Units(program.rows(width), program.rows(width));
    program.sums(
        sums -> {
          for (int h = 0; h < width; h++) {
            sums.add(outwards + h, 1, alongW + h, ONE);
            sums.add(outwards + h, 2, c + h, square);
          }
        });
    program.sums(
        sums -> {
          for (int h = 0; h < width; h++) {
            sums.add(whole.y() + h, 1, units.y() + h, ONE);
            sums.add(whole.y() + h, 2, c + h, square);
            sums.add(whole.products() + h, 1, units.products() + h, ONE);
            sums.add(whole.products() + h, 2, c + h, alongV + h);
            sums.add(whole.products() + h, 1, d + h, outwards + h);
          }
        });
    IntStream.rangeClosed(0, width)
        .forEach(h -> radial.add(new Product(share, d + h, h < width ? whole.y() + h : ONE)));
    return whole;
  }

  /**
   * Adds the gradients of the harmonics (n_a + i n_b)^l, in the plane of each axis a and the next
   * one b. Units would be slow to learn a clock term, which the noise wipes out at once.
   */
  void addHarmonics() {
    int planes = n == 2 ? 1 : n;
    int[][] lower = new int[planes][];
    Arrays.setAll(lower, a -> new int[] {spin[a], spin[(a + 1) % n]});
    for (int l = 2; l <= HIGHEST_HARMONIC; l++) {
      // A harmonic decays as z to this power, and z falls more slowly than the progress.
      double decay = l * (l + n - 2.0) / (n - 1);
      int first =
          layers.fading(program, "harmonic" + l, 2 * planes, (int) StrictMath.pow(decay, 0.75));
      for (int a = 0; a < planes; a++) {
        int b = (a + 1) % n;
        int[] power = times(lower[a], spin[a], spin[b]);
        for (int part = 0; part < 2; part++) {
          int weight = first + 2 * a + part;
          components.get(a).add(new Product(2, weight, lower[a][part]));
          components.get(b).add(new Product(4 * part - 2, weight, lower[a][1 - part]));
          spread.add(new Product(2 - 2 * l, weight, power[part]));
        }
        lower[a] = power;
      }
    }
  }

  /** The product of two complex numbers. */
  private int[] times(int[] w, int re, int im) {
    int product = program.rows(2);
    program.sums(
        sums -> {
          sums.add(product, 1, w[0], re);
          sums.add(product, -1, w[1], im);
          sums.add(product + 1, 1, w[0], im);
          sums.add(product + 1, 1, w[1], re);
        });
    return new int[] {product, product + 1};
  }

  private int alongSpin(int[] vectors) {
    int along = program.rows(layers.width);
    program.sums(
        sums -> {
          for (int h = 0; h < layers.width; h++) {
            for (int a = 0; a < n; a++) {
              sums.add(along + h, 1, vectors[a] + h, spin[a]);
            }
          }
        });
    return along;
  }

  /**
   * Sums all terms. Returns the row of the pull's first component; its divergence follows the last.
   */
  int finish() {
    boolean unit = layers.spins.unit();
    int ambient = program.rows(n + 1);
    program.sums(
        sums -> {
          IntStream.range(0, n).forEach(a -> add(sums, ambient + a, components.get(a)));
          add(sums, ambient + n, spread);
        });
    if (unit) {
      IntStream.range(0, n).forEach(a -> radial.add(new Product(-1, ambient + a, spin[a])));
    }
    int multiple = program.rows(1);
    program.sums(sums -> add(sums, multiple, radial));
    int out = program.rows(n + 1);
    program.sums(
        sums -> {
          for (int a = 0; a < n; a++) {
            sums.add(out + a, 1, ambient + a, ONE);
            sums.add(out + a, 1, multiple, spin[a]);
          }
          sums.add(out + n, 1, ambient + n, ONE);
          sums.add(out + n, unit ? n - 1 : n, multiple, ONE);
        });
    return out;
  }

  private static void add(RowProgram.Adder sums, int target, List<Product> products) {
    products.forEach(p -> sums.add(target, p.factor(), p.left(), p.right()));
  }
}
