package org.latdiff.network.internal.features;

import org.latdiff.kernel.internal.Rows;

/** The fixed first stage of a network: several channels at each site, from a field with one. */
public interface Features {
  /** The number of channels. */
  int count();

  /** Takes the times of the next forward pass, one for each lane. */
  default void at(double[] times) {}

  /** The features of a batch of fields. */
  void forward(Rows field, Rows features);

  /** Their change for a small change in the latest field. */
  void tangent(Rows fieldTangent, Rows featuresTangent);

  /** Features whose trace a light cone can follow. */
  interface Local extends Features {
    /** Whether the response depends on the displacement alone. */
    default boolean isLinear() {
      return false;
    }

    /** Whether a seed at one site moves the features this far from it. */
    boolean reaches(int displacement);

    /**
     * The change in the features at {@code site}, which lies {@code displacement} from {@code
     * source}, when the latest field moves by the seed centred on the source.
     */
    void response(int source, int site, int displacement, Rows out);
  }
}
