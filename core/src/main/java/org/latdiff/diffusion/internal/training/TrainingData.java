package org.latdiff.diffusion.internal.training;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.range.Interpolation;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.diffusion.internal.range.Visits;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.PilotCheck;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/** The ensembles that a model learns from: one, or several that mark out a range. */
public final class TrainingData {
  private static final int HELD_OUT = 128;

  /** Polishing is judged at no more than this many of a range's ensembles, on fewer fields. */
  private static final int JUDGES = 8;

  private static final int HELD_OUT_IN_RANGE = 32;

  /** Some fields that score matching leaves aside. */
  record HeldOut(Theory theory, List<double[]> fields) {}

  private final List<StoredEnsemble> ensembles;
  private final Span span;
  private final Theory home;
  private final Interpolation interpolation;

  private TrainingData(List<StoredEnsemble> ensembles) {
    List<Theory> theories = ensembles.stream().map(Ensemble::theory).toList();
    this.ensembles = ensembles;
    this.span = Span.of(theories);
    this.home = home(span, theories);
    this.interpolation = new Interpolation(span, theories.stream().map(span::basis).toList());
  }

  /** Refuses ensembles that are not chains of one theory. */
  public static TrainingData of(List<? extends Ensemble> ensembles) {
    Require.positive("the number of ensembles", ensembles.size());
    Theory first = ensembles.get(0).theory();
    for (Ensemble data : ensembles) {
      if (!StoredEnsemble.of(data).provenance().isChain()) {
        throw new BadInputException(
            "this ensemble holds a model's draws, which are not distributed as the theory; train on"
                + " one from generate, or on the chain from measure `save-chain`");
      }
      Theory theory = data.theory();
      if (ensembles.size() > 1 && !Theories.differOnlyInPoint(first, theory)) {
        throw new BadInputException(
            Text.format(
                "one ensemble is of %s and another of %s; give ensembles of one action and"
                    + " dimension, which differ in their couplings or extents",
                Theories.describe(first), Theories.describe(theory)));
      }
    }
    TrainingData data = new TrainingData(ensembles.stream().map(StoredEnsemble::of).toList());
    if (ensembles.size() > 1 && data.span.isPoint()) {
      throw new BadInputException(
          "the ensembles are all of "
              + Theories.describe(first)
              + ", so they mark out no range; give one of them, or merge them if they are shards");
    }
    return data;
  }

  /**
   * The point for which the network is designed. A symmetry that it has holds over the whole range:
   * one that holds only at a special value, such as no external field, is absent beside it.
   */
  public static Theory home(Span span, List<Theory> theories) {
    Theory first = theories.get(0);
    if (span.isPoint()) {
      return first;
    }
    Lattice lattice = span.usualLattice();
    List<Theory> points = new ArrayList<>();
    Stream.of(0.5, (Math.sqrt(5) - 1) / 2)
        .map(share -> span.placed(first.couplings(), axis -> axis.at(share)))
        .forEach(couplings -> points.add(first.with(lattice, couplings)));
    span.nodes(first.couplings(), 2).forEach(corner -> points.add(first.with(lattice, corner)));
    theories.forEach(theory -> points.add(theory.on(lattice)));
    return points.stream()
        .filter(
            own ->
                points.stream().allMatch(other -> other.symmetries().containsAll(own.symmetries())))
        .max(Comparator.comparingInt(own -> Neighbourhood.of(own).shells().size()))
        .orElseThrow(
            () ->
                new BadInputException(
                    "the symmetries of "
                        + first.name()
                        + " change within this range; train a model for each part of it"));
  }

  List<StoredEnsemble> ensembles() {
    return ensembles;
  }

  Span span() {
    return span;
  }

  Theory home() {
    return home;
  }

  /** The values of those polynomials that these data determine. Polishing trains the others. */
  double[] basis(StoredEnsemble data) {
    return interpolation.determinedPart(span.basis(data.theory()));
  }

  /** The share of a budget to polish for, if a network is not polished anyway. */
  double usualPolish(Settings budget) {
    if (interpolation.isComplete() || !Description.of(home).hasAction()) {
      return 0;
    }
    return budget.has(TrainingSettings.MINUTES)
        ? 0.4
        : budget.get(TrainingSettings.UPDATES) < 2000 ? 0 : 0.005;
  }

  int fields() {
    return (int) Math.min(Integer.MAX_VALUE, ensembles.stream().mapToLong(Ensemble::size).sum());
  }

  /** The mean volume of a field in a batch. */
  long meanVolume() {
    return Visits.meanVolume(ensembles.stream().map(data -> data.theory().lattice()).toList());
  }

  /** The number of the ensemble that a block of a batch comes from. */
  int pick(Rng random) {
    return Visits.pick(ensembles.stream().map(data -> data.theory().lattice()).toList(), random);
  }

  /** Measures the scales of each ensemble, and joins them smoothly. */
  NoiseFamily noises(Noise noise, double strength) {
    List<NoiseProcess> each = NoiseProcess.fit(noise, strength, ensembles);
    if (span.isPoint()) {
      return NoiseFamily.of(each.get(0));
    }
    Interpolation smooth =
        Interpolation.smooth(
            span, ensembles.stream().map(own -> span.basis(own.theory())).toList());
    return family(
        each.get(0),
        smooth.fit(k -> each.get(k).spread()),
        smooth.fit(k -> Math.sqrt(each.get(k).stiffness())));
  }

  /** The noise of a process, with scales that have these coefficients. */
  NoiseFamily family(NoiseProcess like, List<Double> spreads, List<Double> forces) {
    Chart chart =
        like.chart() instanceof Chart.Centred
            ? like.on(home).chart()
            : NoiseProcess.chart(like.noise(), home);

    NoiseProcess rough = new NoiseProcess(like.noise(), chart, like.strength(), 1, 1);
    return new NoiseFamily(
        span, new NoiseFamily(span, rough, spreads, forces).at(home), spreads, forces);
  }

  /** How many fields at the end of an ensemble are left aside, if there will be polishing. */
  int heldOut(StoredEnsemble data) {
    return Math.min(span.isPoint() ? HELD_OUT : HELD_OUT_IN_RANGE, (data.size() + 7) / 8);
  }

  /** Those fields, of some ensembles that lie evenly among all. */
  List<HeldOut> heldOut() {
    int count = Math.min(JUDGES, ensembles.size());
    return IntStream.range(0, count)
        .mapToObj(k -> ensembles.get(k * (ensembles.size() - 1) / Math.max(1, count - 1)))
        .map(
            data ->
                new HeldOut(
                    data.theory(),
                    IntStream.range(data.size() - heldOut(data), data.size())
                        .mapToObj(data::field)
                        .toList()))
        .toList();
  }

  /** The doubts about the data, which stay with the model and with all that it draws. */
  List<Warning> doubts(Architecture architecture, int threads) {
    boolean odd = architecture.symmetries().contains(Symmetry.SIGN_FLIP);
    List<Warning> doubts = new ArrayList<>();
    for (StoredEnsemble fields : ensembles) {
      String name =
          "the training data" + (span.isPoint() ? "" : " of " + Theories.describe(fields.theory()));
      Stream.concat(fields.doubtsAboutCoverage().stream(), PilotCheck.of(fields, threads).stream())
          // An odd network gives both signs, whichever it has seen.
          .filter(doubt -> !(odd && doubt.code().equals(Sectors.Signs.CODE)))
          .forEach(doubt -> doubts.add(doubt.about(name)));
    }
    return doubts;
  }

  /** Says so if there are so few fields that a network can learn them by heart. */
  Optional<Warning> scarcity() {
    int fields = fields();
    String text =
        "the model was trained on only "
            + fields
            + " fields and may have learnt them by heart; if its ESS is low, generate more";
    return fields * meanVolume() < 20_000 && fields < 4096
        ? Optional.of(Warning.note("few-fields", text).with("fields", fields))
        : Optional.empty();
  }
}
