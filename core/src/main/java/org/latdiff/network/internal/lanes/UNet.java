package org.latdiff.network.internal.lanes;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.layers.Convolution;
import org.latdiff.network.internal.layers.ConvolutionBlock;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.layers.Stencil;
import org.latdiff.network.internal.layers.TimeBasis;

/**
 * The U-Net of arXiv:2510.26081, in any dimension. Each level convolves, hands a halved lattice to
 * the level below by a strided convolution, takes its answer back by a transposed one, and
 * convolves that together with its own first result.
 *
 * <p>With periodic padding it commutes with shifts by multiples of its total stride, and no others.
 */
public final class UNet implements Network {
  /** One resolution, with all those below it. */
  private static final class Level {
    private final ConvolutionBlock encode;
    private final @Nullable Descent descent;

    Level(Parts parts, Lattice lattice, int index, int inputs) {
      this.encode =
          parts.block(
              "encode", index, Stencil.of(lattice, lattice, parts.periodic()), inputs, index);
      this.descent = index + 1 < parts.widths().size() ? new Descent(parts, lattice, index) : null;
    }

    /** A forward or a tangent pass. */
    Rows apply(BiFunction<ConvolutionBlock, Rows, Rows> pass, Rows in) {
      Rows skip = pass.apply(encode, in);
      return descent == null ? skip : descent.apply(pass, skip);
    }

    Rows backward(Rows gradient) {
      return encode.backward(descent == null ? gradient : descent.backward(gradient));
    }
  }

  /** The way down from a level, and back up to join its skip connection. */
  private static final class Descent {
    private final ConvolutionBlock down;
    private final Level below;
    private final ConvolutionBlock up;
    private final ConvolutionBlock decode;
    private final int block;
    private final Rows joined;
    private final Rows upGradient;

    Descent(Parts parts, Lattice fine, int index) {
      Lattice coarse =
          Lattice.of(Arrays.stream(fine.extents()).map(extent -> extent / 2).toArray());
      int width = parts.widths().get(index);
      int coarseWidth = parts.widths().get(index + 1);
      this.down =
          parts.block("down", index, Stencil.of(fine, coarse, parts.periodic()), width, index + 1);
      this.below = new Level(parts, coarse, index + 1, coarseWidth);
      this.up =
          parts.block(
              "up", index, Stencil.transposed(coarse, fine, parts.periodic()), coarseWidth, index);
      this.decode =
          parts.block("decode", index, Stencil.of(fine, fine, parts.periodic()), 2 * width, index);
      this.block = width * LANES;
      this.joined = new Rows(2 * fine.volume() * block);
      this.upGradient = new Rows(parts.parameters().isTraining() ? fine.volume() * block : 0);
    }

    Rows apply(BiFunction<ConvolutionBlock, Rows, Rows> pass, Rows skip) {
      Rows risen = pass.apply(up, below.apply(pass, pass.apply(down, skip)));
      for (int at = 0; at < skip.length; at += block) {
        KERNEL.copy(skip, at, joined, 2 * at, block);
        KERNEL.copy(risen, at, joined, 2 * at + block, block);
      }
      return pass.apply(decode, joined);
    }

    Rows backward(Rows gradient) {
      Rows joinedGradient = decode.backward(gradient);
      for (int at = 0; at < upGradient.length; at += block) {
        KERNEL.copy(joinedGradient, 2 * at + block, upGradient, at, block);
      }
      Rows skipGradient = down.backward(below.backward(up.backward(upGradient)));
      for (int at = 0; at < skipGradient.length; at += block) {
        KERNEL.add(skipGradient, at, joinedGradient, 2 * at, skipGradient, at, block);
      }
      return skipGradient;
    }
  }

  /** A block at the finest resolution, whose result is added to its input. */
  private record Residual(ConvolutionBlock block, Rows sum) {}

  /** What every block is made with. */
  private record Parts(
      Parameters parameters, TimeBasis basis, List<Integer> widths, boolean periodic) {
    ConvolutionBlock block(String role, int level, Stencil stencil, int inputs, int outputLevel) {
      return new ConvolutionBlock(
          parameters, role + level, basis, stencil, inputs, widths.get(outputLevel));
    }
  }

  private final Features features;
  private final TimeBasis basis;
  private final Level top;
  private final List<Residual> residuals = new ArrayList<>();
  private final Convolution readout;
  private final Rows featureRows;

  /**
   * A workspace on a lattice whose extents halve once for each width after the first.
   *
   * @param frequencies of the Fourier embedding of time
   * @param depth residual layers after the way up
   * @param periodic whether convolutions wrap round the lattice, or pad it with zeros
   */
  public UNet(
      Parameters parameters,
      Lattice lattice,
      Features features,
      List<Double> frequencies,
      List<Integer> widths,
      int depth,
      boolean periodic,
      int outputs) {
    this.features = features;
    this.basis = TimeBasis.fourier(frequencies);
    Parts parts = new Parts(parameters, basis, widths, periodic);
    this.top = new Level(parts, lattice, 0, features.count());
    for (int k = 0; k < depth; k++) {
      residuals.add(
          new Residual(
              parts.block("residual", k, Stencil.of(lattice, lattice, periodic), widths.get(0), 0),
              new Rows(lattice.volume() * widths.get(0) * LANES)));
    }
    this.readout =
        new Convolution(
            parameters,
            "readout",
            Stencil.of(lattice, lattice, periodic),
            widths.get(0),
            outputs,
            0);
    this.featureRows = new Rows(lattice.volume() * features.count() * LANES);
  }

  @Override
  public void forward(Rows input, double[] times, Rows output, boolean tangents) {
    basis.update(times);
    features.at(times);
    features.forward(input, featureRows);
    apply(ConvolutionBlock::forward, output);
  }

  @Override
  public void tangent(Rows inputTangent, Rows outputTangent) {
    features.tangent(inputTangent, featureRows);
    apply(ConvolutionBlock::tangent, outputTangent);
  }

  private void apply(BiFunction<ConvolutionBlock, Rows, Rows> pass, Rows output) {
    Rows last = top.apply(pass, featureRows);
    for (Residual layer : residuals) {
      KERNEL.add(last, 0, pass.apply(layer.block(), last), 0, layer.sum(), 0, last.length);
      last = layer.sum();
    }
    KERNEL.copy(readout.forward(last), 0, output, 0, output.length);
  }

  @Override
  public void backward(Rows outputGradient) {
    Rows gradient = readout.backward(outputGradient);
    for (int k = residuals.size() - 1; k >= 0; k--) {
      KERNEL.add(
          gradient,
          0,
          residuals.get(k).block().backward(gradient),
          0,
          gradient,
          0,
          gradient.length);
    }
    top.backward(gradient);
    basis.finishBackward();
  }
}
