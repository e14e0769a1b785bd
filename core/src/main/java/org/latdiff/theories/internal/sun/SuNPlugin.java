package org.latdiff.theories.internal.sun;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.gauge.GaugePlugin;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Text;

/** Plugs SU(N) into the machinery, once for each N. */
public abstract class SuNPlugin implements GaugePlugin {
  /** SU(2). */
  @AutoService(BuiltIn.class)
  public static final class TwoColours extends SuNPlugin {
    /** For the service loader. */
    public TwoColours() {
      super(2);
    }
  }

  /** SU(3). */
  @AutoService(BuiltIn.class)
  public static final class ThreeColours extends SuNPlugin {
    /** For the service loader. */
    public ThreeColours() {
      super(3);
    }
  }

  private final SuN example;

  private SuNPlugin(int colours) {
    this.example = SuN.of(colours, Lattice.of(2, 2), 1);
  }

  @Override
  public Theory example() {
    return example;
  }

  @Override
  public Map<String, String> help() {
    return Map.of("beta", Text.format("%d/g^2", 2 * example.colours()));
  }

  @Override
  public List<String> presets() {
    return List.of(example.name() + "-8");
  }

  @Override
  public Optional<LaneUpdate> lanes(Theory theory) {
    return LinkSweeps.of(GaugePlugin.wilsonAction(theory));
  }

  @Override
  public String misfits() {
    return "swapped axes (`direction-axis`; `site-order` and `direction-order`, as in tzyx and"
        + " xyzt), transposed matrices, or another action";
  }

  @Override
  public String susceptibility() {
    return "abs_polyakov_susceptibility";
  }
}
