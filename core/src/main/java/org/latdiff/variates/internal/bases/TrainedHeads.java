package org.latdiff.variates.internal.bases;

import java.util.List;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.theory.Theory;
import org.latdiff.variates.internal.HeadShape;

/**
 * A trained estimator. Any weights give estimates without bias, and better ones give smaller
 * errors.
 *
 * @param curve the share of the plain variance that was left, as training went on
 */
@SuppressWarnings("ArrayRecordComponent")
public record TrainedHeads(
    Theory theory, HeadShape shape, float[] weights, int updates, List<LossCurve.Point> curve) {}
