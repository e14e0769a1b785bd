package org.latdiff.settings.internal;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Require;

/** Settings in the making, as defaults are filled in. */
public final class Defaults {
  private Settings settings;

  /** Starts from what the user gave. */
  public Defaults(Settings given) {
    this.settings = given;
  }

  /** Gives a setting this value unless it has one, and returns the one that it then has. */
  public <T> T fill(Setting<T> setting, T usual) {
    settings = settings.with(setting, settings.find(setting).orElse(usual));
    return settings.get(setting);
  }

  /** Fills a setting in where it applies, and refuses it elsewhere as belonging to its owner. */
  public <T> void fillIf(boolean applies, Setting<T> setting, T usual, String owner) {
    refuseUnless(applies, settings, setting, owner);
    if (applies) {
      fill(setting, usual);
    }
  }

  /** Refuses a setting that was given where it would have no effect. */
  public static void refuseUnless(
      boolean applies, Settings given, Setting<?> setting, String owner) {
    Require.absentUnless(applies, given.has(setting) ? setting : null, setting.name(), owner);
  }

  /** Refuses any of these settings, as belonging to their owner. */
  public static void refuse(Settings given, String owner, Setting<?>... settings) {
    List.of(settings).forEach(setting -> refuseUnless(false, given, setting, owner));
  }

  /** The settings so far. */
  public Settings settings() {
    return settings;
  }

  /** Returns the settings, unless one of them is not among those that a step takes. */
  public static Settings among(Settings given, List<Setting<?>> known) {
    for (Setting<?> setting : given.keys()) {
      if (!known.contains(setting)) {
        throw new BadInputException(
            "`" + setting + "` is a setting of another step; leave it out, or use one of " + known);
      }
    }
    return given;
  }
}
