package org.latdiff.variates.internal.integration;

import java.util.Map;
import java.util.TreeMap;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;

/** The theories whose couplings are origin + u × rates. */
public record Line(Theory theory, Map<String, Double> origin, Map<String, Double> rates) {
  /** That along which one coupling is u, and the others are those of the theory. */
  public static Line along(Theory theory, String coupling) {
    Map<String, Double> origin = new TreeMap<>(theory.couplings());
    origin.put(coupling, 0.0);
    Theories.checkCouplings(theory, origin);
    Map<String, Double> rates = new TreeMap<>(origin);
    rates.replaceAll((name, value) -> name.equals(coupling) ? 1.0 : 0.0);
    return new Line(theory, origin, rates);
  }

  /** That from one theory at u = 0 to another at u = 1. */
  static Line between(Theory start, Theory end) {
    Map<String, Double> rates = new TreeMap<>(end.couplings());
    rates.replaceAll((name, value) -> value - Theories.coupling(start.couplings(), name));
    return new Line(end, start.couplings(), rates);
  }

  /** One of them, or the theory's refusal of those couplings. */
  public Theory at(double u) {
    Map<String, Double> couplings = new TreeMap<>(origin);
    couplings.replaceAll((name, value) -> value + u * Theories.coupling(rates, name));
    return theory.with(theory.lattice(), couplings);
  }
}
