package org.latdiff.variates.internal.integration;

import java.util.List;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;

/** The values of ∂S/∂u, with its variates, along each chain at one node of a quadrature. */
public record Node(Theory theory, Observable slope, List<double[]> chains) {}
