package org.latdiff.exchange.internal.sources;

import java.util.Optional;

/**
 * What a header says of a field's place in a run. Many programs write the same into every file.
 *
 * @param ensemble empty if it names none, and likewise {@code label}
 */
public record Stamp(String ensemble, String label, Optional<Long> sequence) {
  /** Of a format that has no such header. */
  public static final Stamp NONE = new Stamp("", "", Optional.empty());

  /** From a header's words, of which a sequence that is no whole number says nothing. */
  public static Stamp of(String ensemble, String label, String sequence) {
    return new Stamp(
        ensemble,
        label,
        Optional.of(sequence).filter(text -> text.matches("[0-9]{1,18}")).map(Long::valueOf));
  }
}
