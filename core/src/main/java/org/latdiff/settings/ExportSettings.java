package org.latdiff.settings;

/** How to write fields for other programs. */
public final class ExportSettings {
  /** The format of the files. */
  public static final Setting<Format> FORMAT =
      Setting.choice("format", Format.class, "nersc (default) or ildg.").usually(Format.NERSC);

  private ExportSettings() {}

  /** The formats of gauge fields. */
  public enum Format {
    NERSC,
    ILDG
  }
}
