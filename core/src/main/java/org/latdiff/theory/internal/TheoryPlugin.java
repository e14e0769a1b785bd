package org.latdiff.theory.internal;

import org.latdiff.theory.Theory;

/**
 * What the folder of a built-in theory tells the machinery, beyond {@link Theory} itself. A service
 * loader finds each one. The defaults are what a user's theory gets.
 */
@FunctionalInterface
public interface TheoryPlugin {
  /** Any one theory of its kind, from which {@link Theory#with} makes the others. */
  Theory example();
}
