package org.latdiff.settings;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** How to read fields that another program wrote. Whatever is left out is worked out. */
public final class ImportSettings {
  /** The convention of the couplings, for a theory that knows several. */
  public static final Setting<String> CONVENTION =
      Setting.text("convention", "How the action of the files is written (default: latdiff).")
          .usually("latdiff");

  /** The array within a .npz or HDF5 file. */
  public static final Setting<String> DATASET =
      Setting.text("dataset", "The array within a file; * matches one for each configuration.");

  /** The units of angles. */
  public static final Setting<Units> UNITS =
      Setting.choice("units", Units.class, "Of angles: radians (default), pi, turns or degrees.")
          .usually(Units.RADIANS);

  /** Where the directions of links lie among the axes of a configuration. */
  public static final Setting<End> DIRECTION_AXIS =
      Setting.choice(
          "direction-axis", End.class, "Of links: first or last, where the shape leaves it open.");

  /** Whether the directions of links are numbered backwards. */
  public static final Setting<Boolean> SWAP_DIRECTIONS =
      Setting.flag("swap-directions", "Of links: direction 0 runs along the lattice's last axis.");

  /** The order in which an array has the axes of the lattice, by the letters of xt, xyt or xyzt. */
  public static final Setting<String> SITE_ORDER =
      Setting.text(
          "site-order", "The lattice's axes in an array, such as tzyx (default: time last).");

  /** The order in which an array has the directions of links, by the same letters. */
  public static final Setting<String> DIRECTION_ORDER =
      Setting.text("direction-order", "Of links, such as xyzt (default: as the lattice's axes).");

  /** The number of equal chains that the fields make. */
  public static final Setting<Integer> CHAINS =
      Setting.whole(
              "chains",
              1,
              1_000_000,
              "Independent chains, end to end or along an axis (default: by file names).")
          .usually(1);

  /** Configurations to drop from the start of each chain. */
  public static final Setting<Integer> SKIP =
      Setting.whole(
              "skip", 0, Integer.MAX_VALUE, "Configurations to drop from the start of each chain.")
          .usually(0);

  /** The order of an array's axes, in which {@code field} stands for all those of one field. */
  public static final Setting<String> AXES =
      Setting.text("axes", "Their order in an array, such as configuration,chain,field.");

  /** Whether to leave out configurations that were never written. */
  public static final Setting<Boolean> DROP_UNWRITTEN =
      Setting.flag("drop-unwritten", "Leave out configurations that were never written.");

  /** Whether to take fields for a chain, though they look like a model's draws. */
  public static final Setting<Boolean> AS_CHAIN =
      Setting.flag("as-chain", "Take the fields for a chain, though a log q lies beside them.");

  /**
   * What the fields are made of. It takes the place of a theory, for fields whose action lies in
   * another program.
   */
  public static final Setting<Geometry> GEOMETRY =
      Setting.choice(
          "geometry",
          Geometry.class,
          Stream.of(Geometry.values())
              .map(Text::word)
              .collect(Collectors.joining(", ", "In place of a theory, one of ", ".")));

  /** The symmetries of such an action. */
  public static final Setting<Set<Symmetry>> SYMMETRIES =
      Setting.of(
          "symmetries",
          Set.class,
          ImportSettings::symmetries,
          "With `geometry`: those of your action, such as sign-flip,translation.");

  /** A .npy file with the force −∂S/∂field on each of such fields. */
  public static final Setting<Path> FORCES =
      Setting.path("forces", "With `geometry`: -dS/dfield of each field, as .npy.");

  /** All of the above. */
  public static final List<Setting<?>> ALL =
      List.of(
          CONVENTION,
          DATASET,
          UNITS,
          DIRECTION_AXIS,
          SWAP_DIRECTIONS,
          SITE_ORDER,
          DIRECTION_ORDER,
          CHAINS,
          SKIP,
          AXES,
          DROP_UNWRITTEN,
          AS_CHAIN,
          GEOMETRY,
          SYMMETRIES,
          FORCES);

  private ImportSettings() {}

  private static Set<Symmetry> symmetries(String text) {
    List<Symmetry> named =
        Arrays.stream(text.split(",", -1))
            .map(word -> Text.choice("symmetry", word.strip(), Symmetry.class))
            .toList();
    Require.once(named.stream().map(Text::word).toList());
    return Set.copyOf(named);
  }

  /** An end of a shape. */
  public enum End {
    FIRST,
    LAST
  }

  /** Units of angles. */
  public enum Units {
    RADIANS,
    PI,
    TURNS,
    DEGREES
  }
}
