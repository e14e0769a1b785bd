package org.latdiff.network.internal.spins;

import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowField;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.Sweep;

/**
 * Messages from each site to its neighbours, round after round, and then the pull on each spin. No
 * message returns the way that it came, and each is made without the spins that it will reach. So
 * nothing that a spin is sent depends on it, on any lattice.
 */
public final class CavityRounds implements RowField {
  /** The holes of a third round would take away most of what it could see. */
  public static final int MOST_ROUNDS = 2;

  private final SpinKind spins;
  private final Star star;
  private final Layers layers;
  private final SmearedSpins smeared;
  private final Optional<Lengths> lengths;
  private final boolean training;
  private final int messageRows;
  private final List<Sweep> sweeps = new ArrayList<>();

  /** For each round, what each site has from each direction. */
  private final List<Sweep.Store> messages = new ArrayList<>();

  private final Sweep.Store velocities;
  private final Sweep.Store divergences;

  /** With averages over these heat-kernel times. */
  public CavityRounds(
      Parameters parameters,
      SpinKind spins,
      Lattice lattice,
      List<Double> smearings,
      int rounds,
      int channels,
      int width) {
    this.spins = spins;
    this.star = new Star(lattice, spins);
    this.layers = new Layers(parameters, spins, channels, width);
    this.smeared = new SmearedSpins(lattice, spins.components(), smearings, parameters.isByLane());
    this.lengths =
        spins.unit()
            ? Optional.of(new Lengths(smeared.spins, spins.components()))
            : Optional.empty();
    this.training = parameters.isTraining();
    this.messageRows = layers.messageAt(0).rows();
    this.velocities = new Sweep.Store(lattice.volume() * spins.components(), training);
    this.divergences = new Sweep.Store(lattice.volume(), training);
    for (int round = 1; round <= rounds; round++) {
      addRound("round" + round, round == rounds);
    }
    addPull();
  }

  private Sweep addSweep() {
    sweeps.add(new Sweep(star.lattice().volume(), training));
    return sweeps.get(sweeps.size() - 1);
  }

  /** The messages of the latest round that a site has, by the direction of their sender. */
  private List<Message> received(SmearedSpins.Reader reader, int site) {
    if (messages.isEmpty()) {
      return List.of();
    }
    int first = reader.read(messages.get(messages.size() - 1), star.count() * messageRows, site);
    return star.directions()
        .mapToObj(from -> layers.messageAt(first + from * messageRows))
        .toList();
  }

  private void pool(Inputs inputs, List<Message> received, IntStream directions) {
    if (!received.isEmpty()) {
      star.byKind(directions)
          .forEach(kind -> inputs.pool(kind.stream().map(received::get).toList()));
    }
  }

  private void addRound(String name, boolean last) {
    Sweep sweep = addSweep();
    SmearedSpins.Reader reader = smeared.new Reader(sweep);
    Sweep.Store sent =
        new Sweep.Store(star.lattice().volume() * star.count() * messageRows, training);
    for (int direction = 0; direction < star.count(); direction++) {
      int from = direction;
      int sender = star.step(0, from);
      Set<Integer> holes = new HashSet<>(Set.of(0));
      star.directions()
          .filter(on -> !last && on != from)
          .forEach(on -> holes.add(star.step(0, on)));

      Inputs inputs = new Inputs(spins);
      reader.addMean(inputs, List.of(sender), holes);
      reader.addAverages(inputs, sender, holes);
      List<Message> received = received(reader, sender);
      pool(inputs, received, IntStream.of(from));
      pool(inputs, received, star.directions().filter(side -> side / 2 != from / 2));
      Message message =
          layers.message(sweep.program, name + "." + star.kind(from), inputs.write(sweep.program));
      sweep.write(
          message.first(), sent, messageRows, site -> (site * star.count() + from) * messageRows);
    }
    messages.add(sent);
  }

  /** One layer sees all neighbours at once, and one more for each sees it beside their summary. */
  private void addPull() {
    Sweep sweep = addSweep();
    RowProgram program = sweep.program;
    SmearedSpins.Reader reader = smeared.new Reader(sweep);
    Set<Integer> holes = Set.of(0);
    List<Message> received = received(reader, 0);
    Inputs all = new Inputs(spins);
    star.byKind(star.directions())
        .forEach(
            kind -> reader.addMean(all, kind.stream().map(to -> star.step(0, to)).toList(), holes));
    star.nextNearest().forEach(kind -> reader.addMean(all, kind, holes));
    reader.addAverages(all, 0, holes);
    pool(all, received, star.directions());
    Message summary = layers.message(program, "summary", all.write(program));

    SpinPull pull = new SpinPull(layers, program, reader.spin(0));
    pull.add("pull", all.pool(List.of(summary)).write(program), 1);
    for (int from = 0; from < star.count(); from++) {
      Inputs each = new Inputs(spins);
      reader.addMean(each, List.of(star.step(0, from)), holes);
      pool(each, received, IntStream.of(from));
      pool(each, received, IntStream.of(Star.opposite(from)));
      pull.add(
          "pull." + star.kind(from),
          each.pool(List.of(summary)).write(program),
          2.0 / star.count());
    }
    if (spins.unit() && spins.turns() == SpinKind.Turns.NONE) {
      pull.addHarmonics();
    }
    int n = spins.components();
    int out = pull.finish();
    sweep.write(out, velocities, n, site -> site * n);
    sweep.write(out + n, divergences, 1, site -> site);
  }

  @Override
  public Sweep.Store points() {
    return smeared.spins;
  }

  @Override
  public Sweep.Store velocities() {
    return velocities;
  }

  @Override
  public Sweep.Store divergences() {
    return divergences;
  }

  @Override
  public void forward(double progress) {
    lengths.ifPresent(Lengths::forward);
    smeared.forward(SpinKind.signal(progress));
    sweeps.forEach(sweep -> sweep.forward(progress));
  }

  @Override
  public void backward() {
    smeared.clearGradient();
    messages.forEach(store -> store.gradient().fill(0));
    for (int k = sweeps.size() - 1; k >= 0; k--) {
      sweeps.get(k).backward();
    }
    smeared.backward();
    lengths.ifPresent(Lengths::backward);
  }

  @Override
  public long operations() {
    return sweeps.stream().mapToLong(Sweep::operations).sum();
  }
}
