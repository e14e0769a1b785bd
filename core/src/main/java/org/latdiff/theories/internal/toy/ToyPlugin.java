package org.latdiff.theories.internal.toy;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.TheoryPlugin;

/** Plugs the toy into the machinery. */
@AutoService(BuiltIn.class)
public final class ToyPlugin implements TheoryPlugin {

  /** The toy's variable, which is not among its observables since its mean is 0. */
  public static final Observable PHI = Observable.mean("φ", (theory, phi) -> phi[0]);

  /** For the service loader. */
  public ToyPlugin() {}

  @Override
  public Theory example() {
    return Toy.of(1, 1);
  }

  @Override
  public Map<String, String> help() {
    return Map.of("mass2", "the squared mass", "lambda", "the quartic coupling");
  }

  @Override
  public List<String> presets() {
    return List.of("toy-symmetric", "toy-broken");
  }

  @Override
  public List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return fieldsAtHand ? List.of(PHI, Observable.ACTION_DENSITY) : List.of(Toy.ABS_PHI, Toy.PHI2);
  }
}
