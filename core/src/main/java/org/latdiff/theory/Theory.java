package org.latdiff.theory;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.StandardSpace;
import org.latdiff.theory.internal.Registry;

/**
 * A lattice field theory: the density exp(−S) / Z on one lattice, at fixed couplings.
 *
 * <p>A field is a flat array laid out as its {@link Geometry} says. Implementations are immutable,
 * since many threads call them at once.
 *
 * <p>A theory of your own is one class that implements this. To open its files, and to use it from
 * the command line, give it a public constructor of no arguments and list it in {@code
 * META-INF/services/org.latdiff.theory.Theory}; or, from Java, call {@link #register}.
 */
public interface Theory {
  /** The name in files and on the command line, such as {@code phi4}. */
  String name();

  /** The lattice that the fields live on. */
  Lattice lattice();

  /** The couplings by name, in the order in which to print them. */
  Map<String, Double> couplings();

  /** Where a field's numbers sit, and what values they take. */
  Geometry geometry();

  /** The components of each vector, if its geometry has vectors. {@link #with} keeps them. */
  default int components() {
    return 1;
  }

  /** The action S. */
  double action(double[] field);

  /** Writes the force −∂S/∂field into {@code out}. */
  void force(double[] field, double[] out);

  /** The transformations that leave the action unchanged. */
  Set<Symmetry> symmetries();

  /** What an analysis reports. */
  List<Observable> observables();

  /** The correlators that an analysis reports. */
  default List<Correlator> correlators() {
    return List.of();
  }

  /**
   * The same theory on another lattice, and with other values for the same couplings. It may throw
   * a {@link org.latdiff.BadInputException} for those that it cannot take.
   */
  Theory with(Lattice lattice, Map<String, Double> couplings);

  /** The same theory and couplings on another lattice. */
  default Theory on(Lattice lattice) {
    return with(lattice, couplings());
  }

  /**
   * Lets this JVM open the files of a theory, at any lattice and couplings, given one example of
   * it.
   */
  static void register(Theory example) {
    Registry.register(example);
  }

  /**
   * The moves that HMC makes after each trajectory, besides any sign flip. Each chain asks for its
   * own.
   */
  default List<Move> moves() {
    return List.of();
  }

  /** The expectation values that are known exactly, by the name of their observable. */
  default Map<String, Double> exactValues() {
    return Map.of();
  }

  /** log ∫ exp(−S), where it is known exactly. */
  default OptionalDouble exactLogZ() {
    return OptionalDouble.empty();
  }

  /** The number of values in a field. */
  default int fieldSize() {
    return StandardSpace.of(geometry().name(), lattice(), components()).size();
  }
}
