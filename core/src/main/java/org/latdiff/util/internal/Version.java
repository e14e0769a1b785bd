package org.latdiff.util.internal;

/** The version of this build. */
public final class Version {
  private Version() {}

  /** As in the POM. */
  public static String number() {
    return Resources.text(Version.class, "version.txt").strip();
  }
}
