package org.latdiff.internal.theories.toy;

import com.google.auto.service.AutoService;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.internal.TheoryPlugin;

/** Plugs the toy into the machinery. */
@AutoService(TheoryPlugin.class)
public final class ToyPlugin implements TheoryPlugin {
  /** For the service loader. */
  public ToyPlugin() {}

  @Override
  public Theory example() {
    return Toy.of(1, 1);
  }
}
