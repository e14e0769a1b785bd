package org.latdiff.theories.internal.sun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * The exact solution on a two-dimensional torus. The weight of a plaquette is Σ d_r c_r χ_r over
 * the representations r, and integrating a link joins two plaquettes only if they carry the same r.
 */
public final class CharacterExpansion {
  /** Beyond this the determinants lose too many digits. */
  public static final double LARGEST_BETA = 200;

  private final int colours;
  private final double beta;
  private final int volume;

  /** Entry n is I_n(β / N) exp(−β / N). */
  private final double[] bessel;

  /** Young diagrams whose last row is empty, as far as they matter. */
  private final List<int[]> diagrams = new ArrayList<>();

  private final Map<List<Integer>, Double> coefficients = new HashMap<>();

  /** For SU(2) or SU(3). */
  public CharacterExpansion(int colours, double beta, int volume) {
    this.colours = colours;
    this.beta = beta;
    this.volume = volume;
    int widest = 6 + (int) (9 * Math.sqrt(beta / volume));
    for (int first = 0; first <= widest; first++) {
      for (int second = 0; second <= (colours == 2 ? 0 : first); second++) {
        diagrams.add(Arrays.copyOf(new int[] {first, second}, colours));
      }
    }
    this.bessel =
        IntStream.range(0, 30 + widest + (int) (8 * Math.sqrt(beta)))
            .mapToDouble(this::scaledBessel)
            .toArray();
  }

  /**
   * The series of I_n, whose terms are all positive, so that even a tiny value keeps its digits.
   */
  private double scaledBessel(int n) {
    double half = beta / colours / 2;
    double term = StrictMath.exp(-2 * half);
    for (int k = 1; k <= n; k++) {
      term *= half / k;
    }
    double sum = 0;
    for (int k = 1; term > 1e-18 * sum; k++) {
      sum += term;
      term *= half * half / (k * (k + n));
    }
    return sum;
  }

  /** Z = Σ c_r^V. */
  public double logZ() {
    return volume * (beta + StrictMath.log(coefficient(new int[colours])))
        + StrictMath.log(sumOverSectors());
  }

  /** ⟨Re tr W / N⟩ of a loop with this area. */
  public double wilsonLoop(int area) {
    return acrossLine(area, (outer, inner) -> dimension(inner) / dimension(outer)) / colours;
  }

  /** ⟨tr P tr P′† / N²⟩ of two Polyakov loops with this area between them. */
  public double polyakovPair(int area) {
    return acrossLine(area, (outer, inner) -> 1) / (colours * colours);
  }

  /** Across a line of the fundamental representation, a diagram gains one box. */
  private double acrossLine(int area, ToDoubleBiFunction<int[], int[]> factor) {
    double sum = 0;
    for (int[] outer : diagrams) {
      for (int row = 0; row < colours; row++) {
        int[] inner = outer.clone();
        inner[row]++;
        if (row == 0 || inner[row] <= inner[row - 1]) {
          sum +=
              factor.applyAsDouble(outer, inner) * power(outer, volume - area) * power(inner, area);
        }
      }
    }
    return sum / sumOverSectors();
  }

  private double sumOverSectors() {
    return diagrams.stream().mapToDouble(diagram -> power(diagram, volume)).sum();
  }

  private double power(int[] diagram, int exponent) {
    return StrictMath.pow(coefficient(diagram) / coefficient(new int[colours]), exponent);
  }

  /** c_r exp(−β), from d_r c_r = Σ_k det I_(k + r_j + i − j)(β / N). */
  private double coefficient(int[] diagram) {
    return coefficients.computeIfAbsent(
        Arrays.stream(diagram).boxed().toList(),
        unused ->
            IntStream.range(-bessel.length, bessel.length)
                    .mapToDouble(k -> determinant(diagram, k))
                    .sum()
                / dimension(diagram));
  }

  private double determinant(int[] diagram, int k) {
    double[][] m = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; i < colours; i++) {
      for (int j = 0; j < colours; j++) {
        int order = Math.abs(k + diagram[j] + i - j);
        m[i][j] = order < bessel.length ? bessel[order] : 0;
      }
    }
    return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1])
        - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0])
        + m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
  }

  /** Weyl's formula. */
  private double dimension(int[] diagram) {
    double dimension = 1;
    for (int i = 0; i < colours; i++) {
      for (int j = i + 1; j < colours; j++) {
        dimension *= (diagram[i] - diagram[j] + j - i) / (double) (j - i);
      }
    }
    return dimension;
  }
}
