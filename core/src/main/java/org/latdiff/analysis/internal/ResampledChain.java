package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.internal.MetropolisErrors;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** The chain that independence Metropolis makes of weighted draws, as an unweighted ensemble. */
public final class ResampledChain extends StoredEnsemble {
  private final StoredEnsemble draws;

  /** For each step of the chain, the draw that it stands on. */
  private final int[] visited;

  private ResampledChain(StoredEnsemble draws, int[] visited, Provenance provenance) {
    super(draws.theory(), draws.size(), provenance);
    this.draws = draws;
    this.visited = visited;
  }

  /** The same chain that the Metropolis estimator measures. It keeps the draws' warnings. */
  public static ResampledChain of(MeasuredTable table) {
    StoredEnsemble draws = table.ensemble();
    if (!draws.isWeighted()) {
      throw new BadInputException(
          "only draws with weights can be resampled; give an ensemble from sample with an ODE"
              + " solver");
    }
    draws.storedField(0);
    Require.heap("a chain of " + draws.size() + " fields", 4.0 * draws.size());
    WeightMonitor monitor = new WeightMonitor(draws);
    int[] visited = new int[draws.size()];
    AtomicInteger next = new AtomicInteger();
    table.read(
        (row, action, logWeight) -> {
          int step = next.getAndIncrement();
          visited[step] = monitor.add(action, logWeight) ? step : visited[step - 1];
        });
    double acceptance = draws.size() > 1 ? monitor.quality().acceptance() : 1;
    List<Warning> warnings = new ArrayList<>(draws.provenance().warnings());
    warnings.addAll(monitor.warnings());
    if (MetropolisErrors.areNeeded(acceptance)) {
      warnings.add(
          Warning.note(
                  "sticky-chain",
                  Text.format(
                      "the Metropolis chain accepts %.0f%% of its draws and rests long on a few, so"
                          + " errors from the chain alone can be a tenth or more too small; quote"
                          + " those that measure gives for the draws",
                      100 * acceptance))
              .with("acceptance", acceptance));
    }
    Provenance provenance =
        new Provenance(
            new Provenance.Resampled(acceptance),
            draws.provenance().seed(),
            List.of(draws.size()),
            warnings);
    return new ResampledChain(draws, visited, provenance);
  }

  @Override
  public float[] storedField(int index) {
    return draws.storedField(visited[index]);
  }
}
