package org.latdiff.theory.internal;

import org.latdiff.theory.Theory;

/** What a service loader finds in the folder of each theory that comes with latdiff. */
public interface BuiltIn {
  /** Any one theory of its kind, from which {@link Theory#with} makes the others. */
  Theory example();
}
