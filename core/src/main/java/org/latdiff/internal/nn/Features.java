package org.latdiff.internal.nn;

/** The fixed first stage of a network: several channels at each site, from a field with one. */
public interface Features {
  /** The number of channels. */
  int count();

  /** The features of a batch of fields. */
  void forward(float[] field, float[] features);

  /** Their change for a small change in the latest field. */
  void tangent(float[] fieldTangent, float[] featuresTangent);

  /** Features whose trace a light cone can follow. */
  interface Local extends Features {
    /** Whether a seed at one site moves the features this far from it. */
    boolean reaches(int displacement);

    /**
     * The change in the features at {@code site}, which lies {@code displacement} from {@code
     * source}, when the latest field moves by the seed centred on the source.
     */
    void response(int source, int site, int displacement, float[] out);
  }
}
