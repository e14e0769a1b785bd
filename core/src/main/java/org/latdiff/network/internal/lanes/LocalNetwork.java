package org.latdiff.network.internal.lanes;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.layers.Activation;
import org.latdiff.network.internal.layers.Neighbours;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.layers.Readout;
import org.latdiff.network.internal.layers.SiteLayer;
import org.latdiff.network.internal.layers.TimeBasis;
import org.latdiff.theory.internal.symmetry.Neighbourhood;

/**
 * Residual layers that each mix a site's channels with their sum over each shell of neighbours.
 * Nothing in it knows a position or the volume, so it commutes with every translation, and with
 * each rotation and reflection that keeps the shells, and one set of weights runs on any lattice of
 * the same dimension.
 */
public final class LocalNetwork implements Network {
  private static final int TIME_FUNCTIONS = 12;

  private final int volume;
  private final int block;
  private final int depth;
  private final Features.Local features;
  private final TimeBasis basis = TimeBasis.chebyshev(TIME_FUNCTIONS);
  private final SiteLayer entry;
  private final List<SiteLayer> layers = new ArrayList<>();
  private final Readout readout;
  private final LightCone cone;
  private final List<Neighbours> shells;
  private final List<Neighbours> opposites;

  /** In training, for each layer and shell, the gradient of that sum at each site. */
  private final Rows[][] ofSums;

  private final Rows featureRows;

  /** The state before each layer and after the last. Only training needs them all at once. */
  private final Rows[] states;

  /** What a layer sees of one site: its own channels, then their sum over each shell. */
  private final Rows patch;

  private final Rows patchGradient;

  /** A workspace on this lattice, whose matrices join the given parameters. */
  public LocalNetwork(
      Parameters parameters,
      Lattice lattice,
      Neighbourhood around,
      Features.Local features,
      Activation.Kind kind,
      int width,
      int depth,
      int siteLayers) {
    this.depth = depth;
    this.volume = lattice.volume();
    this.block = width * LANES;
    this.features = features;
    this.shells = Neighbours.of(lattice, around, block);
    int seen = 1 + shells.size();
    this.entry = new SiteLayer(parameters, "entry", basis, kind, features.count(), width, volume);
    for (int k = 0; k < depth + siteLayers; k++) {
      layers.add(
          new SiteLayer(
              parameters,
              "layer" + k,
              basis,
              kind,
              k < depth ? seen * width : width,
              width,
              volume));
    }
    this.readout = new Readout(parameters, basis, width);
    this.cone = new LightCone(lattice, around, features, entry, layers, depth, readout, block);
    boolean training = parameters.isTraining();
    this.opposites = training ? Neighbours.opposite(lattice, around, block) : List.of();
    this.ofSums = new Rows[depth][opposites.size()];
    for (int k = 0; k < depth; k++) {
      Rows spent = layers.get(k).spent();
      Arrays.setAll(ofSums[k], shell -> shell == 0 ? spent : new Rows(volume * block));
    }
    this.featureRows = new Rows(volume * features.count() * LANES);
    this.states = new Rows[layers.size() + 1];
    for (int k = 0; k <= layers.size(); k++) {
      states[k] = training || k < 2 ? new Rows(volume * block) : states[k - 2];
    }
    this.patch = new Rows(seen * block);
    this.patchGradient = new Rows(seen * block);
  }

  @Override
  public void forward(Rows input, double[] times, Rows output, boolean tangents) {
    basis.update(times);
    features.at(times);
    features.forward(input, featureRows);
    for (int site = 0; site < volume; site++) {
      int at = site * features.count() * LANES;
      entry.forward(site, tangents, featureRows, at, states[0], site * block);
    }
    for (int k = 0; k < layers.size(); k++) {
      SiteLayer layer = layers.get(k);
      for (int site = 0; site < volume; site++) {
        Rows in = k < depth ? patch(k, site) : states[k];
        int at = site * block;
        layer.residualForward(site, tangents, in, k < depth ? 0 : at, states[k + 1], at);
      }
    }
    readOut(output);
  }

  private Rows patch(int layer, int site) {
    KERNEL.copy(states[layer], site * block, patch, 0, block);
    for (int shell = 0; layer < depth && shell < shells.size(); shell++) {
      shells.get(shell).sum(site, states[layer], patch, (1 + shell) * block, block);
    }
    return patch;
  }

  private void readOut(Rows output) {
    for (int site = 0; site < volume; site++) {
      readout.forward(states[layers.size()], site * block, output, site * LANES);
    }
  }

  @Override
  public void tangent(Rows inputTangent, Rows outputTangent) {
    features.tangent(inputTangent, featureRows);
    for (int site = 0; site < volume; site++) {
      entry.tangent(site, featureRows, site * features.count() * LANES, states[0], site * block);
    }
    for (int k = 0; k < layers.size(); k++) {
      for (int site = 0; site < volume; site++) {
        layers.get(k).residualTangent(site, patch(k, site), 0, states[k + 1], site * block);
      }
    }
    readOut(outputTangent);
  }

  /**
   * Memory is the limit here, so each layer takes one sweep and writes only where it has just read.
   */
  @Override
  public void backward(Rows outputGradient) {
    Rows gradient = states[layers.size()];
    for (int site = 0; site < volume; site++) {
      readout.backward(outputGradient, site * LANES, gradient, site * block);
    }
    for (int k = layers.size() - 1; k >= 0; k--) {
      SiteLayer layer = layers.get(k);
      for (int site = 0; site < volume; site++) {
        int at = site * block;
        collect(k + 1, site, gradient);
        layer.backward(site, gradient, at, patch(k, site), 0, patchGradient);
        KERNEL.add(gradient, at, patchGradient, 0, gradient, at, block);
        for (int shell = 0; k < depth && shell < shells.size(); shell++) {
          KERNEL.copy(patchGradient, (1 + shell) * block, ofSums[k][shell], at, block);
        }
      }
    }
    for (int site = 0; site < volume; site++) {
      collect(0, site, gradient);
      entry.backward(
          site, gradient, site * block, featureRows, site * features.count() * LANES, null);
    }
    basis.finishBackward();
  }

  /** Completes a site's gradient with the part that a layer left at its neighbours. */
  private void collect(int layer, int site, Rows gradient) {
    for (int shell = 0; layer < depth && shell < shells.size(); shell++) {
      opposites.get(shell).sum(site, ofSums[layer][shell], patch, 0, block);
      KERNEL.add(gradient, site * block, patch, 0, gradient, site * block, block);
    }
  }

  /**
   * For each lane, the exact sum over sites of the output's response to the features' seed at that
   * site. With a unit seed this is the trace of the Jacobian.
   */
  public void trace(double[] out) {
    cone.trace(out);
  }
}
