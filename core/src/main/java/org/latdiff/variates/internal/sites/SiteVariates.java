package org.latdiff.variates.internal.sites;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.network.internal.rows.TimedMatrix;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import org.latdiff.util.internal.Require;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Response;
import org.latdiff.variates.internal.Variates;

/**
 * The variates of a real field, from heads at its sites. A single number needs vector fields that
 * know the whole lattice, so each head also comes times a few functions g of the magnetization M.
 * That gives g Σ (∂f + f F) + g′ Σ f / V.
 */
public final class SiteVariates implements Variates {
  /** A function of M over its spread, with its derivative. */
  private record Factor(boolean odd, DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    /** A smoothed sign, which turns within this distance of 0. */
    static Factor sign(double width) {
      return new Factor(
          true,
          m -> m / Math.sqrt(m * m + width * width),
          m -> width * width / (m * m + width * width) / Math.sqrt(m * m + width * width));
    }
  }

  private record Term(int head, int factor) {}

  private static final List<Factor> FACTORS =
      List.of(
          new Factor(false, m -> 1, m -> 0),
          new Factor(true, m -> m, m -> 1),
          Factor.sign(0.5),
          new Factor(false, m -> m * m, m -> 2 * m),
          new Factor(true, m -> m * m * m, m -> 3 * m * m),
          new Factor(false, m -> 1 / (m * m + 0.3), m -> -2 * m / (m * m + 0.3) / (m * m + 0.3)),
          Factor.sign(0.12),
          Factor.sign(0.25),
          Factor.sign(1));

  /** The rest of the factors are for the constant head alone. */
  private static final int SHARED_FACTORS = 6;

  /** Where M keeps to one well, further factors add little but heavy tails. */
  private static final int IN_ONE_WELL = 2;

  private final Lattice lattice;
  private final Scales scales;
  private final double centre;
  private final FlipVariates flips;
  private final Sweep.Store input;
  private final SiteHeads heads;
  private final List<Term> terms = new ArrayList<>();
  private final Response response;
  private final Sweep overTime;
  private final Sweep.Store totals;
  private final Sweep fourier;
  private final Sweep.Store modes;

  /** Each factor and its slope by M, on each field of the latest batch. */
  private final double[][] factors = new double[LANES][2 * FACTORS.size()];

  private SiteVariates(
      StoredEnsemble fields,
      Scales scales,
      double centre,
      boolean training,
      Function<Sweep.Store, SiteHeads> headsOn) {
    this.lattice = fields.theory().lattice();
    this.scales = scales;
    this.centre = centre;
    this.flips = FlipVariates.of(fields);
    this.input = new Sweep.Store(2 * lattice.volume(), false);
    this.heads = headsOn.apply(input);
    boolean mirrored = fields.theory().symmetries().contains(Symmetry.SIGN_FLIP);
    boolean oneWell = scales.ofMagnetization().centre() != 0;
    for (int g = 0; g < (oneWell ? IN_ONE_WELL : FACTORS.size()); g++) {
      for (int k = 0; k < (g < SHARED_FACTORS ? heads.count() : 1); k++) {
        // Under the sign flip an even observable needs an odd vector field, and M itself an even
        // one.
        if (!mirrored || g == 0 || FACTORS.get(g).odd() == k < heads.even()) {
          terms.add(new Term(k, g));
        }
      }
    }
    int period = TimeSlices.period(lattice);
    boolean correlated = measures(fields.theory(), TimeSlices.PRODUCTS);
    this.response =
        new Response(count(), correlated ? mirrored ? heads.even() : heads.count() : 0, period, 1);
    int rows = 2 * heads.count() + 1;
    this.totals = new Sweep.Store(rows, training);
    this.overTime = new Sweep(period, training);
    overTime.add(overTime.read(heads.slices(), rows, t -> t * rows), totals, rows, t -> 0);
    int parts = 2 * response.frequencies();
    this.modes = new Sweep.Store((response.heads() + 1) * parts, training);
    this.fourier = new Sweep(correlated ? response.heads() + 1 : 0, training);
    if (correlated) {
      int first =
          IntStream.range(0, period)
              .map(
                  t ->
                      fourier.read(
                          heads.slices(), 1, item -> t * rows + (item == 0 ? rows - 1 : item - 1)))
              .min()
              .orElseThrow();
      fourier.write(
          fourier.program.mix(waves(lattice, training), first), modes, parts, item -> item * parts);
    }
  }

  /** Whether a correlator of a theory is made of some products of slices. */
  public static boolean measures(Theory theory, Joint products) {
    return theory.correlators().stream()
        .flatMap(each -> each.entries().stream())
        .flatMap(each -> each.measurements().stream())
        .anyMatch(products.component(0)::equals);
  }

  /** A fixed basis for some fields. */
  public static Variates fixed(StoredEnsemble fields) {
    Lattice lattice = fields.theory().lattice();
    Require.heap("the variates on " + lattice, 80.0 * LANES * lattice.volume());
    Scales scales = Scales.of(fields);
    HeadShape shape = usualShape(fields.theory(), scales);
    Neighbourhood around = Neighbourhood.of(fields.theory());
    return new SiteVariates(
        fields,
        scales,
        shape.centre(),
        false,
        input -> new FixedHeads(lattice, around, input, shape));
  }

  /** The heads of a network, whose matrices join these parameters. */
  public static Variates learned(StoredEnsemble fields, HeadShape shape, Parameters parameters) {
    Lattice lattice = fields.theory().lattice();
    Require.heap(
        "the heads on " + lattice,
        (parameters.isTraining() ? 48.0 : 24.0) * LANES * shape.width() * lattice.volume());
    return new SiteVariates(
        fields,
        Scales.of(fields),
        shape.centre(),
        parameters.isTraining(),
        input -> new NetworkHeads(shape, lattice, input, parameters));
  }

  /** Lays out the matrices of such a network, which do not depend on the lattice. */
  public static void layOut(HeadShape shape, Parameters parameters) {
    new NetworkHeads(shape, Lattice.of(), new Sweep.Store(2, false), parameters).count();
  }

  /** The usual network for some fields. */
  public static HeadShape usualShape(StoredEnsemble fields) {
    return usualShape(fields.theory(), Scales.of(fields));
  }

  /** χ / ⟨φ²⟩ is about the square of the correlation length. */
  private static HeadShape usualShape(Theory theory, Scales scales) {
    Lattice lattice = theory.lattice();
    List<Double> stretches = Neighbourhood.of(theory).speeds().stream().map(Math::sqrt).toList();
    double spread = scales.ofField().spread();
    double shortest =
        IntStream.range(0, lattice.dimension())
            .mapToDouble(axis -> lattice.extent(axis) / stretches.get(axis))
            .min()
            .orElse(0);
    double longest = Math.max(1.5, shortest / 3);
    double length = 0.9 * scales.ofMagnetization().spread() / spread * Math.sqrt(lattice.volume());
    return new HeadShape(
        12,
        1,
        spread,
        Math.max(1.5, Math.min(length, longest)),
        scales.ofField().centre(),
        stretches.stream().allMatch(factor -> factor == 1) ? List.of() : stretches);
  }

  /** exp(−ipt), over the sites of a slice. */
  public static TimedMatrix waves(Lattice lattice, boolean training) {
    int period = TimeSlices.period(lattice);
    int parts = 2 * (period / 2 + 1);
    Parameters constants = new Parameters(training);
    TimedMatrix waves = TimedMatrix.constant(constants, "waves", period, parts, 0);
    float[] values = new float[constants.size()];
    for (int part = 0; part < parts; part++) {
      for (int t = 0; t < period; t++) {
        int turn = part / 2 * t % period;
        double angle = 2 * Math.PI * turn / period;
        double wave =
            part % 2 == 0
                ? StrictMath.cos(angle)
                : 2 * turn % period == 0 ? 0 : -StrictMath.sin(angle);
        values[part * period + t] = (float) (wave * period / lattice.volume());
      }
    }
    constants.load(values);
    return waves;
  }

  @Override
  public int count() {
    return flips.count() + terms.size();
  }

  @Override
  public int heads() {
    return response.heads();
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    for (int lane = 0; lane < fields.size(); lane++) {
      double[] field = fields.get(lane);
      double[] force = forces.get(lane);
      for (int site = 0; site < field.length; site++) {
        input
            .values()
            .set((2 * site + SiteHeads.FIELD) * LANES + lane, (float) (field[site] - centre));
        input.values().set((2 * site + SiteHeads.FORCE) * LANES + lane, (float) force[site]);
      }
    }
    heads.forward();
    totals.values().fill(0);
    overTime.forward(0);
    fourier.forward(0);
    return IntStream.range(0, fields.size())
        .mapToObj(lane -> row(lane, fields.get(lane)))
        .toArray(double[][]::new);
  }

  private double[] row(int lane, double[] field) {
    double[] row = new double[response.width()];
    flips.write(field, row);
    double spread = scales.ofMagnetization().spread();
    double m =
        (total(2 * heads.count(), lane) / lattice.volume()
                + centre
                - scales.ofMagnetization().centre())
            / spread;
    double[] g = factors[lane];
    for (int j = 0; j < FACTORS.size(); j++) {
      g[2 * j] = FACTORS.get(j).value().applyAsDouble(m);
      g[2 * j + 1] = FACTORS.get(j).slope().applyAsDouble(m) / spread / lattice.volume();
    }
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      row[flips.count() + i] =
          g[2 * term.factor()] * total(term.head(), lane)
              + g[2 * term.factor() + 1] * total(heads.count() + term.head(), lane);
    }
    for (int i = count(); i < response.contact(0); i++) {
      row[i] = modes.values().get((i - count()) * LANES + lane);
    }
    if (response.heads() > 0) {
      // Only the fluctuations of s can be cancelled, and only those make the connected correlator.
      row[response.mode(-1, 0)] += response.period() * (centre - scales.mean());
    }
    for (int k = 0; k < response.heads(); k++) {
      double perSite = (double) response.period() / lattice.volume();
      row[response.contact(k)] = perSite * perSite * total(heads.count() + k, lane);
    }
    return row;
  }

  private double total(int row, int lane) {
    return totals.values().get(row * LANES + lane);
  }

  /** No loss depends on f·∇s*, so its slopes are passed over. */
  @Override
  public void backward(double[][] slopes) {
    Stream.of(totals, modes, heads.slices()).forEach(store -> store.gradient().fill(0));
    for (int lane = 0; lane < slopes.length; lane++) {
      double[] sums = new double[2 * heads.count()];
      for (int i = 0; i < terms.size(); i++) {
        Term term = terms.get(i);
        double slope = slopes[lane][flips.count() + i];
        sums[term.head()] += slope * factors[lane][2 * term.factor()];
        sums[heads.count() + term.head()] += slope * factors[lane][2 * term.factor() + 1];
      }
      for (int k = 0; k < sums.length; k++) {
        totals.gradient().set(k * LANES + lane, (float) sums[k]);
      }
      for (int i = count(); i < response.contact(0); i++) {
        modes.gradient().set((i - count()) * LANES + lane, (float) slopes[lane][i]);
      }
    }
    overTime.backward();
    if (response.heads() > 0) {
      fourier.backward();
    }
    heads.backward();
  }

  @Override
  public void settle(float[] weights) {
    heads.settle(weights);
  }
}
