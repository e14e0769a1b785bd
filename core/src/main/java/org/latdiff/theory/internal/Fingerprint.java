package org.latdiff.theory.internal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/**
 * The action on a few fixed fields. It tells a user's theory from another of the same name and
 * couplings, as when its code was edited or it has a parameter that it does not list. A built-in
 * theory needs none, and has no values.
 */
public record Fingerprint(List<Double> actions) {
  /** Far above the rounding that can differ between machines. */
  private static final double TOLERANCE = 1e-9;

  /** That of a theory, as a file keeps it. */
  public static Fingerprint of(Theory theory) {
    return Registry.isBuiltIn(theory) || theory instanceof Registry.OutsideAction
        ? new Fingerprint(List.of())
        : measured(theory);
  }

  private static Fingerprint measured(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    Rng random = Rng.of(0, "fingerprint", 0);
    return new Fingerprint(
        Stream.of(space.hot(random), space.hot(random), space.hot(random), space.cold())
            .map(theory::action)
            // JSON has no NaN or infinity.
            .map(action -> Double.isFinite(action) ? action : Double.MAX_VALUE)
            .toList());
  }

  /** Whether a theory has this action, as far as there are values to tell. */
  public boolean fits(Theory theory) {
    return actions.isEmpty()
        || (!(theory instanceof Registry.OutsideAction) && agreesWith(measured(theory)));
  }

  /** Whether two agree up to rounding, or one has no values. */
  public boolean agreesWith(Fingerprint other) {
    return actions.isEmpty()
        || other.actions.isEmpty()
        || (actions.size() == other.actions.size()
            && IntStream.range(0, actions.size())
                .allMatch(
                    i ->
                        Math.abs(actions.get(i) - other.actions.get(i))
                            <= TOLERANCE * (1 + Math.abs(actions.get(i)))));
  }

  /** The refusal of stored work whose fingerprint does not fit. */
  public static BadInputException mismatch(Object place, String name) {
    return new BadInputException(
        Text.format(
            "%s was made with another action than %s has now, under the same couplings; restore the"
                + " theory's code, or list every parameter in couplings() and make the work again"
                + " in another place",
            place, name));
  }
}
