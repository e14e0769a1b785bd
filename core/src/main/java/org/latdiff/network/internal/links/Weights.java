package org.latdiff.network.internal.links;

import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.TimedMatrix;

/** The matrices of a network: polynomials in the signal for a score, and constants for heads. */
record Weights(Parameters parameters, boolean timed) {
  TimedMatrix matrix(String name, int inputs, int outputs, int power, double gain) {
    return timed
        ? new TimedMatrix(parameters, name, inputs, outputs, power, gain)
        : TimedMatrix.constant(parameters, name, inputs, outputs, gain);
  }
}
