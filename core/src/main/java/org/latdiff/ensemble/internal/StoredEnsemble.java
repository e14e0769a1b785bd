package org.latdiff.ensemble.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Example;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.symmetry.FoundSectors;
import org.latdiff.util.internal.Sums;

/** An ensemble that latdiff made, in memory or on disk. */
public abstract class StoredEnsemble implements Ensemble {
  private final Theory theory;
  private final Description description;
  private final int size;
  private final Provenance provenance;

  /** For subclasses, which supply the storage. */
  protected StoredEnsemble(Theory theory, int size, Provenance provenance) {
    this.theory = theory;
    this.description = Description.of(theory);
    this.size = size;
    this.provenance = provenance;
  }

  /** The same object, seen from inside the library. */
  public static StoredEnsemble of(Ensemble ensemble) {
    if (ensemble instanceof StoredEnsemble stored) {
      return stored;
    }
    throw new BadInputException("latdiff did not make this ensemble; generate, draw or read one");
  }

  /** One field as it is stored. The caller must not change it. */
  public abstract float[] storedField(int index);

  /** Whether it kept its fields, or only its {@link StoredColumns}. */
  public boolean hasFields() {
    return true;
  }

  /** The theory that its fields were made for, if they now stand for other couplings. */
  public Optional<Theory> madeFor() {
    return Optional.empty();
  }

  /**
   * Whether its fields count unequally, as those of a model do, and those of a chain at other
   * couplings.
   */
  public boolean hasWeights() {
    return isWeighted();
  }

  /** S of one field in the theory that it was made for, if it now stands for other couplings. */
  protected double actionAsMade(int index) {
    throw new IllegalStateException("this ensemble stands for its own couplings");
  }

  /**
   * Tells which observables of its theory it can give. A table from an earlier release may lack
   * some.
   */
  protected Predicate<Observable> held() {
    return observable -> true;
  }

  /** Those of the theory's observables that it can give. */
  public List<Observable> observables() {
    return theory.observables().stream().filter(held()).toList();
  }

  /** The same of its correlators. */
  public List<Correlator> correlators() {
    Predicate<Observable> held = held();
    return theory.correlators().stream()
        .filter(correlator -> correlator.entries().stream().allMatch(held))
        .toList();
  }

  /** One field in double precision. A large one should not pass through a second array. */
  protected double[] widenedField(int index) {
    return Sums.widened(storedField(index));
  }

  /** One of those columns, for an ensemble without fields. */
  public double storedColumn(String name, int index) {
    throw new IllegalStateException("this ensemble has its fields");
  }

  /** Whether each field comes with its action. */
  public static boolean keepsActions(Theory theory, Provenance provenance) {
    return provenance.plan().isWeighted() && Description.of(theory).plugin().hasDearAction();
  }

  /** S of one field, if it was kept. */
  public OptionalDouble storedAction(int index) {
    return OptionalDouble.empty();
  }

  /** S of one field. */
  public final double action(int index) {
    return storedAction(index).orElseGet(() -> theory.action(field(index)));
  }

  /** The force that came with one field, if any did. */
  public Optional<double[]> storedForce(int index) {
    return Optional.empty();
  }

  /** Whether the force on each field is known, from its theory or with the field. */
  public final boolean hasForces() {
    return description.hasAction() || storedForce(0).isPresent();
  }

  /** One field to learn from. If its force is not known, that is given as zero. */
  public final Example example(int index) {
    return new Example(
        field(index),
        hasForces()
            ? storedForce(index)
            : Optional.of(new double[description.space().tangentSize()]));
  }

  /** One log q as it is stored, in a weighted ensemble. */
  protected double storedLogQ(int index) {
    return Double.NaN;
  }

  /** The lengths of its chains; independent draws count as one. */
  public final List<Integer> histories() {
    return provenance.isChain() ? provenance.replicas() : List.of(size);
  }

  /**
   * Evenly spaced fields for a check: a few seconds' work, and errors on the couplings of well
   * under a percent.
   */
  public final int[] sample() {
    int count = Math.min(size, Math.max(64, Math.min(16_384, (1 << 25) / theory.fieldSize())));
    return LongStream.range(0, count).mapToInt(n -> (int) (n * size / count)).toArray();
  }

  /** A doubt if its fields leave out a sector. */
  public final Optional<Warning> doubtAboutSectors() {
    return doubtAbout(
        Stream.concat(FoundSectors.of(theory).stream(), description.sectors().stream()));
  }

  /** A doubt if its chains are stuck in the sectors that were found for its theory. */
  public final Optional<Warning> doubtAboutCrossings() {
    return doubtAbout(
        FoundSectors.of(madeFor().orElse(theory)).stream().filter(unused -> hasFields()));
  }

  private Optional<Warning> doubtAbout(Stream<Sectors> kinds) {
    return kinds
        .map(
            kind ->
                kind.doubt(Arrays.stream(sample()).mapToDouble(i -> kind.of(field(i))).toArray()))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** The doubts from its making, and any that its fields leave out a sector. */
  public final List<Warning> doubtsAboutCoverage() {
    List<Warning> known = provenance.warnings().stream().filter(Warning::isDoubt).toList();
    Optional<Warning> found =
        doubtAboutSectors()
            .filter(doubt -> known.stream().map(Warning::code).noneMatch(doubt.code()::equals));
    return Stream.concat(known.stream(), found.stream()).toList();
  }

  /** Its fields, and their action if latdiff knows it. */
  public final Description description() {
    return description;
  }

  /** How the ensemble was made. */
  public final Provenance provenance() {
    return provenance;
  }

  @Override
  public final Theory theory() {
    return theory;
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final double[] field(int index) {
    double[] field = widenedField(Objects.checkIndex(index, size));
    if (!Double.isFinite(Sums.total(field))) {
      throw notFinite("field " + index);
    }
    return field;
  }

  @Override
  public final boolean isWeighted() {
    return provenance.plan().isWeighted();
  }

  @Override
  public final double logQ(int index) {
    if (!isWeighted()) {
      throw new IllegalStateException("only draws from a model's flow have a log q");
    }
    double logQ = storedLogQ(Objects.checkIndex(index, size));
    if (!Double.isFinite(logQ)) {
      throw notFinite("log q of field " + index);
    }
    return logQ;
  }

  private static BadInputException notFinite(String what) {
    return new BadInputException(
        what
            + " of the ensemble holds a NaN or an infinity; restore the ensemble or make it again");
  }
}
