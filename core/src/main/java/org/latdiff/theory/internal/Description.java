package org.latdiff.theory.internal;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;

/**
 * A theory as the machinery sees it, resolved once.
 *
 * @param plugin that of its folder, or one that has only the defaults
 * @param action S, unless it lies outside latdiff and comes as arrays
 */
public record Description(
    Theory theory,
    FieldSpace space,
    TheoryPlugin plugin,
    Optional<ToDoubleFunction<double[]>> action) {
  /** That of any theory. */
  public static Description of(Theory theory) {
    return new Description(
        theory,
        Spaces.of(theory),
        TheoryPlugin.all().stream()
            .filter(plugin -> plugin.example().getClass() == theory.getClass())
            .filter(plugin -> plugin.example().name().equals(theory.name()))
            .findAny()
            .orElse(theory instanceof TheoryPlugin own ? own : () -> theory),
        theory instanceof Registry.OutsideAction ? Optional.empty() : Optional.of(theory::action));
  }

  /** A theory with the components that a user or a file gives, or a refusal. */
  public static Theory withComponents(Theory theory, Optional<Integer> components) {
    return of(theory).plugin().withComponents(theory, components);
  }

  /** Whether latdiff can work out the action and its force. */
  public boolean hasAction() {
    return action.isPresent();
  }

  /** The sectors in which a chain can freeze, if any are known. */
  public Optional<Sectors> sectors() {
    return plugin.sectors(theory);
  }
}
