package org.latdiff.variates.internal.spins;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.theory.internal.spins.SpinObservables;
import org.latdiff.theory.internal.spins.SpinSums;
import org.latdiff.theory.internal.spins.Spins;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Joined;
import org.latdiff.variates.internal.Response;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.links.CompactVariates;
import org.latdiff.variates.internal.sites.Scales;
import org.latdiff.variates.internal.sites.SiteVariates;
import org.latdiff.variates.internal.spins.RowSums.Term;

/**
 * The variates of {@link Spins}. A single number depends on the whole lattice, so each pull also
 * comes times functions g of m·m, and so does each head with its source along m.
 */
public final class SpinVariates implements Variates {
  /** A function of m·m over its typical size, with its derivative. */
  private record Factor(DoubleUnaryOperator value, DoubleUnaryOperator slope) {}

  private static final List<Factor> FACTORS =
      List.of(
          new Factor(q -> 1, q -> 0),
          new Factor(q -> q, q -> 1),
          new Factor(q -> 1 / Math.sqrt(q + 0.1), q -> -0.5 / (q + 0.1) / Math.sqrt(q + 0.1)),
          new Factor(q -> q * q, q -> 2 * q));

  /** The rest of the factors are for the first head alone. */
  private static final int SHARED_FACTORS = 2;

  /** The heads whose variates also serve component by component, if m has a direction. */
  private static final int DIRECTED_HEADS = 8;

  /** Takes the terms of the variates, each of which is a multiple of one row of a store. */
  @FunctionalInterface
  private interface Sink {
    void add(int variate, double factor, Sweep.Store store, int row);
  }

  private final FieldSpace space;
  private final int components;
  private final double spread;
  private final double typicalSquare;
  private final boolean directed;
  private final Sweep.Store field;
  private final Sweep.Store force;
  private final Sweep.Store mean;
  private final Surroundings surroundings;
  private final Optional<Relay> relay;
  private final Sweep sites;
  private final int pulls;
  private final int heads;

  /**
   * For each time slice, the sums over it of n, then the rows of each head, and then those of each
   * pull.
   */
  private final Sweep.Store slices;

  private final Sweep overTime;
  private final Sweep.Store totals;
  private final Sweep fourier;
  private final Sweep.Store modes;
  private final Response response;

  private SpinVariates(
      Theory theory, HeadShape shape, double typicalMean, Optional<Parameters> network) {
    boolean training = network.filter(Parameters::isTraining).isPresent();
    Lattice lattice = theory.lattice();
    int period = TimeSlices.period(lattice);
    this.space = Spaces.of(theory);
    this.components = Spins.components(space);
    this.spread = shape.spread();
    this.typicalSquare = typicalMean * typicalMean / spread / spread;
    this.directed = !SpinObservables.of(space, theory.symmetries()).isCentred();
    this.field = new Sweep.Store(components * lattice.volume(), false);
    this.force = new Sweep.Store(components * lattice.volume(), false);
    this.mean = new Sweep.Store(components, false);
    this.surroundings = new Surroundings(lattice, components, shape, field);
    this.sites = new Sweep(lattice.volume(), training);
    SiteCalculus site =
        new SiteCalculus(
            new RowSums(sites.program),
            space.isCompact(),
            RowSums.vector(sites.read(field, components, x -> components * x), components),
            RowSums.vector(sites.read(force, components, x -> components * x), components),
            RowSums.vector(sites.read(mean, components, x -> 0), components));
    SpinHeads all =
        new SpinHeads(sites.program, site, surroundings.seenBy(sites, site.sums, site.spin));
    this.relay =
        network.map(
            parameters -> new Relay(lattice, components, field, surroundings, shape, parameters));
    network.ifPresent(
        parameters ->
            all.addUnits(
                parameters,
                relay.orElseThrow().heardBy(sites, site.sums),
                shape.width(),
                shape.depth()));
    this.pulls = all.pulls.size();
    this.heads = all.heads.size();
    int rows = pull(pulls);
    this.slices = new Sweep.Store(period * rows, training);
    sites.add(finish(site, all), slices, rows, x -> x % period * rows);
    this.totals = new Sweep.Store(rows, training);
    this.overTime = new Sweep(period, training);
    overTime.add(overTime.read(slices, rows, t -> t * rows), totals, rows, t -> 0);
    boolean correlated = SiteVariates.measures(theory, SpinSums.PRODUCTS);
    int parts = correlated ? 2 * (period / 2 + 1) : 0;
    this.modes = new Sweep.Store((heads + 1) * components * parts, training);
    this.fourier = new Sweep(correlated ? (heads + 1) * components : 0, training);
    if (correlated) {
      IntUnaryOperator row =
          item -> item < components ? item : head(item / components - 1) + item % components;
      int first =
          IntStream.range(0, period)
              .map(t -> fourier.read(slices, 1, item -> t * rows + row.applyAsInt(item)))
              .min()
              .orElseThrow();
      fourier.write(
          fourier.program.mix(SiteVariates.waves(lattice, training), first),
          modes,
          parts,
          item -> item * parts);
    }
    this.response =
        new Response(
            visit(0, (variate, factor, store, row) -> {}),
            correlated ? heads : 0,
            period,
            components);
  }

  private static int finish(SiteCalculus site, SpinHeads all) {
    List<List<Term>> rows = new ArrayList<>();
    Arrays.stream(site.spin).forEach(row -> rows.add(List.of(new Term(1, ONE, row))));
    all.heads.forEach(head -> rows.addAll(head.rows()));
    for (List<SiteCalculus.Pull> sum : all.pulls) {
      rows.add(sum.stream().map(pull -> new Term(1, ONE, pull.variate())).toList());
      rows.add(sum.stream().map(pull -> new Term(1, ONE, pull.onMean())).toList());
    }
    int first = site.sums.gather(rows);
    site.sums.flush();
    return first;
  }

  /** The first row of a head in a slice, as the next is that of a pull. */
  private int head(int k) {
    return components + k * (components + 2);
  }

  private int pull(int k) {
    return head(heads) + 2 * k;
  }

  /** A fixed basis for some fields. */
  public static Variates fixed(StoredEnsemble fields) {
    return of(fields, usualShape(fields), Optional.empty());
  }

  /** The same and the units of a network, whose matrices join these parameters. */
  public static Variates learned(StoredEnsemble fields, HeadShape shape, Parameters parameters) {
    return of(fields, shape, Optional.of(parameters));
  }

  /** Angles also keep the harmonics, which see a potential that a rotation changes. */
  private static Variates of(StoredEnsemble fields, HeadShape shape, Optional<Parameters> network) {
    FieldSpace space = fields.description().space();
    Lattice lattice = space.lattice();
    double rows =
        (network.isPresent() ? 28.0 : 12.0) * lattice.volume() + 100.0 * TimeSlices.period(lattice);
    Require.heap(
        "the variates on " + lattice,
        (double) Float.BYTES * LANES * Spins.components(space) * rows);
    Variates own = new SpinVariates(fields.theory(), shape, roughly(fields, SpinSums.M2), network);
    return CompactVariates.fixed(space).<Variates>map(first -> new Joined(first, own)).orElse(own);
  }

  /** Lays out the matrices of such a network, which depend on neither the lattice nor N. */
  public static void layOut(FieldSpace space, HeadShape shape, Parameters parameters) {
    Sweep sweep = new Sweep(1, false);
    Sweep.Store point = new Sweep.Store(1, false);
    int[] row = {sweep.read(point, 1, site -> 0)};
    SiteCalculus site =
        new SiteCalculus(new RowSums(sweep.program), space.isCompact(), row, row, row);
    Surroundings surroundings = new Surroundings(Lattice.of(), 1, shape, point);
    Relay relay = new Relay(Lattice.of(), 1, point, surroundings, shape, parameters);
    new SpinHeads(sweep.program, site, surroundings.seenBy(sweep, site.sums, row))
        .addUnits(parameters, relay.heardBy(sweep, site.sums), shape.width(), shape.depth());
  }

  /**
   * The usual network for some fields. χ / ⟨n·n⟩ is about the square of their correlation length.
   */
  public static HeadShape usualShape(StoredEnsemble fields) {
    FieldSpace space = fields.description().space();
    Lattice lattice = space.lattice();
    double spread = space.isCompact() ? 1 : roughly(fields, SpinSums.SQUARE);
    double longest = Math.max(1.5, Arrays.stream(lattice.extents()).min().orElse(0) / 3.0);
    double length = 0.7 * roughly(fields, SpinSums.M2) * Math.sqrt(lattice.volume()) / spread;
    return new HeadShape(12, 1, spread, Math.max(1.5, Math.min(length, longest)));
  }

  /** The root of the mean of some square. */
  private static double roughly(StoredEnsemble fields, Measurement square) {
    int count = Math.min(fields.size(), 256);
    return Scales.roughly(
        LongStream.range(0, count)
            .mapToDouble(
                n -> square.of(fields.theory(), fields.field((int) (n * fields.size() / count))))
            .average()
            .orElseThrow());
  }

  @Override
  public int count() {
    return response.offset();
  }

  @Override
  public int heads() {
    return response.heads();
  }

  @Override
  public int components() {
    return components;
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    for (int lane = 0; lane < fields.size(); lane++) {
      show(lane, Spins.of(space, fields.get(lane)).values(), forces.get(lane));
    }
    surroundings.forward();
    relay.ifPresent(Relay::forward);
    slices.values().fill(0);
    sites.forward(0);
    totals.values().fill(0);
    overTime.forward(0);
    fourier.forward(0);
    return IntStream.range(0, fields.size()).mapToObj(this::row).toArray(double[][]::new);
  }

  /** In units of the spread. The force on an angle points along the circle. */
  private void show(int lane, double[] spins, double[] pushes) {
    boolean angles = pushes.length < spins.length;
    for (int a = 0; a < components; a++) {
      double sum = 0;
      for (int i = a; i < spins.length; i += components) {
        double push = angles ? pushes[i / 2] * (a == 0 ? -spins[i + 1] : spins[i - 1]) : pushes[i];
        field.values().set(i * LANES + lane, (float) (spins[i] / spread));
        force.values().set(i * LANES + lane, (float) (push * spread));
        sum += spins[i];
      }
      mean.values().set(a * LANES + lane, (float) (sum / spread / space.lattice().volume()));
    }
  }

  private static double get(Sweep.Store store, int row, int lane) {
    return store.values().get(row * LANES + lane);
  }

  private double[] row(int lane) {
    double[] row = new double[response.width()];
    visit(lane, (variate, factor, store, at) -> row[variate] += factor * get(store, at, lane));
    for (int i = count(); i < response.contact(0); i++) {
      row[i] = get(modes, i - count(), lane) * (i < response.mode(0, 0) ? spread : 1);
    }
    for (int k = 0; k < response.heads(); k++) {
      row[response.contact(k)] = spread * contactScale() * get(totals, head(k) + components, lane);
    }
    return row;
  }

  private double contactScale() {
    double perSite = (double) TimeSlices.period(space.lattice()) / space.lattice().volume();
    return perSite * perSite;
  }

  /**
   * Gives each term of each single number's variate on the field in a lane, and counts the
   * variates.
   */
  private int visit(int lane, Sink sink) {
    int volume = space.lattice().volume();
    double[] m = IntStream.range(0, components).mapToDouble(a -> get(mean, a, lane)).toArray();
    double q = Sums.dot(m, m) / typicalSquare;
    int next = 0;
    for (int j = 0; j < FACTORS.size(); j++) {
      double g = FACTORS.get(j).value().applyAsDouble(q);
      double slope = 2 * FACTORS.get(j).slope().applyAsDouble(q) / typicalSquare / volume;
      for (int k = 0; k < (j < SHARED_FACTORS ? pulls : 0); k++, next++) {
        sink.add(next, g, totals, pull(k));
        sink.add(next, slope, totals, pull(k) + 1);
      }
      for (int k = 0; k < (j < SHARED_FACTORS ? heads : 1); k++, next++) {
        for (int a = 0; a < components; a++) {
          sink.add(next, g * m[a], totals, head(k) + a);
        }
        sink.add(next, g / volume, totals, head(k) + components);
        sink.add(next, slope, totals, head(k) + components + 1);
      }
      for (int i = 0; i < (j == 0 && directed ? DIRECTED_HEADS * components : 0); i++, next++) {
        sink.add(next, 1, totals, head(i / components) + i % components);
      }
    }
    return modes.values().length == 0 ? next : visitLowestMode(lane, next, sink);
  }

  /**
   * The weights of a {@link Response} take no heed of the noise of f·∇s*, which matters most in the
   * lowest modes. These let the regression choose anew.
   */
  private int visitLowestMode(int lane, int first, Sink sink) {
    int parts = modes.values().length / LANES / (heads + 1) / components;
    int next = first;
    for (int k = 0; k < heads; k++, next += 2) {
      for (int a = 0; a < components; a++) {
        int own = ((k + 1) * components + a) * parts + 2;
        double re = get(modes, a * parts + 2, lane);
        double im = get(modes, a * parts + 3, lane);
        sink.add(next, re, modes, own);
        sink.add(next, im, modes, own + 1);
        sink.add(next + 1, re, modes, own + 1);
        sink.add(next + 1, -im, modes, own);
      }
      sink.add(next, contactScale(), totals, head(k) + components);
    }
    return next;
  }

  /** No loss depends on the f·∇s* of the response, so its slopes are passed over. */
  @Override
  public void backward(double[][] slopes) {
    Stream.of(totals, modes, slices).forEach(store -> store.gradient().fill(0));
    for (int n = 0; n < slopes.length; n++) {
      int lane = n;
      for (int i = response.mode(0, 0); i < response.contact(0); i++) {
        modes.gradient().set((i - count()) * LANES + lane, (float) slopes[lane][i]);
      }
      visit(
          lane,
          (variate, factor, store, row) -> {
            int at = row * LANES + lane;
            store
                .gradient()
                .set(at, (float) (store.gradient().get(at) + factor * slopes[lane][variate]));
          });
    }
    overTime.backward();
    if (response.heads() > 0) {
      fourier.backward();
    }
    relay.orElseThrow().backward(sites);
  }
}
