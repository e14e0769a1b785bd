package org.latdiff.bench;

import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Text;

/** How speed changes with threads, the network and the volume. */
final class Scaling {
  private Scaling() {}

  static String threads() {
    SamplingJob job = Rates.usualJob(Rates.shipped("phi4-16"));
    return ratio("sampling phi4-16, draws", threads -> Rates.draws(job, threads))
        + "\n"
        + ratio("training on 16x16, updates", threads -> Rates.updates(16, Settings.NONE, threads));
  }

  static String fast() {
    double wide = Rates.effective("phi4-16");
    double small = Rates.effective("phi4-16-fast");
    return Text.format(
        "effective samples a second on one thread: %.0f by phi4-16, %.0f by phi4-16-fast; %.1f"
            + " times",
        wide, small, small / wide);
  }

  private static String ratio(String what, IntToDoubleFunction rate) {
    double one = rate.applyAsDouble(1);
    double two = rate.applyAsDouble(2);
    return Text.format(
        "%s a second: %.0f on one thread, %.0f on two; %.2f times", what, one, two, two / one);
  }

  /** With the same steps on each lattice. */
  static String volume() {
    TrainedModel model = Rates.shipped("phi4-16");
    Provenance plan = Rates.usualJob(model).provenance();
    StringJoiner text = new StringJoiner("\n");
    double first = 0;
    for (int extent = 16; extent <= 128; extent *= 2) {
      Theory theory = model.theory().on(Lattice.of(extent, extent));
      double time =
          1e6
              / Rates.draws(new SamplingJob(model, theory, Integer.MAX_VALUE, plan), 1)
              / theory.lattice().volume();
      first = first == 0 ? time : first;
      text.add(
          Text.format(
              "%s: %.1f microseconds a site; %.2f times that of 16x16",
              theory.lattice(), time, time / first));
    }
    return text.toString();
  }
}
