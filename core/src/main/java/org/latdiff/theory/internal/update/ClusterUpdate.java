package org.latdiff.theory.internal.update;

import java.util.List;
import org.latdiff.RandomStream;
import org.latdiff.theory.Measurement;

/**
 * A chain of single clusters, each of which estimates some measurements with less noise than the
 * whole field does. It holds scratch space, so each chain has its own.
 */
public interface ClusterUpdate {
  /** The measurements that a cluster estimates. */
  List<Measurement> estimated();

  /** Flips one cluster, adds its estimates to some sums, and returns the number of its sites. */
  int flip(double[] field, RandomStream random, double[] sums);
}
