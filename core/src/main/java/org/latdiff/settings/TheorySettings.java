package org.latdiff.settings;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.theory.internal.formula.FormulaTheory;
import org.latdiff.util.internal.Require;

/** Which theory is meant, for a step that makes it from its name. */
public final class TheorySettings {
  /** The theory's name, or a TOML file that defines it, or such a definition as an inline table. */
  public static final Setting<String> THEORY =
      Setting.text("theory", "A file NAME.toml with your own action, or the name of a theory.");

  /** Its lattice. */
  public static final Setting<Lattice> LATTICE =
      Setting.of("lattice", Lattice.class, Lattice::parse, "Extents, such as 8x8 or 8x8x8.");

  /** The length of its vectors, if its name leaves that open. */
  public static final Setting<Integer> COMPONENTS =
      Setting.whole(
          "components", 1, VectorSites.MOST_COMPONENTS, "The components of each vector or spin.");

  /** Its couplings by name, written as {@code a=1,b=2}. */
  public static final Setting<Map<String, Double>> COUPLINGS =
      Setting.of(
          "coupling",
          Map.class,
          TheorySettings::couplings,
          "A coupling of your own theory; may be repeated.");

  /** All of the above. */
  public static final List<Setting<?>> ALL = List.of(THEORY, COMPONENTS, LATTICE, COUPLINGS);

  private TheorySettings() {}

  /**
   * The settings that name a theory, which is {@linkplain Theory#register registered} on the way.
   */
  public static Settings of(Theory theory) {
    Theory.register(theory);
    String source =
        FormulaTheory.definitionOf(theory).map(Definition::inline).orElse(theory.name());
    Settings named =
        Settings.NONE.with(THEORY, source).with(COUPLINGS, Map.copyOf(theory.couplings()));
    if (theory.geometry().hasComponents()) {
      named = named.with(COMPONENTS, theory.components());
    }
    return theory.lattice().dimension() == 0 ? named : named.with(LATTICE, theory.lattice());
  }

  /** Some settings with one coupling added or replaced, whose value is written as after a flag. */
  public static Settings withCoupling(Settings settings, String name, String value) {
    Map<String, Double> all = new TreeMap<>(settings.find(COUPLINGS).orElse(Map.of()));
    all.put(name, Setting.real(name, "").parse(value));
    return settings.with(COUPLINGS, Collections.unmodifiableMap(all));
  }

  static Map<String, Double> couplings(String text) {
    Settings all = Settings.NONE;
    List<String[]> pairs = Stream.of(text.split(",", -1)).map(pair -> pair.split("=", 2)).toList();
    Require.once(pairs.stream().map(sides -> sides[0]).toList());
    for (String[] sides : pairs) {
      all = withCoupling(all, sides[0], sides.length > 1 ? sides[1] : "");
    }
    return all.get(COUPLINGS);
  }
}
