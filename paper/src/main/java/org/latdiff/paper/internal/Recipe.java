package org.latdiff.paper.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Equivariance;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/**
 * One of the paper's models: a theory, the symmetries built in, and whether the force guides it.
 */
record Recipe(Theory theory, Equivariance symmetry, boolean guided) {

  private static final int FORCE_BATCH = 32;

  static final List<Recipe> TOYS = List.of(toy(1), toy(-1));

  /** The paper says only that its 32x32 picture is deep in the broken phase. */
  static final Recipe DEEP =
      new Recipe(Phi4.of(Lattice.of(32, 32), 0.8, 0.5), Equivariance.Z2T, false);

  private static Recipe toy(double mass2) {
    return new Recipe(Toy.of(mass2, 0.4), Equivariance.Z2, true);
  }

  static Recipe phi4(int extent, Equivariance symmetry, boolean guided) {
    return new Recipe(Phi4.of(Lattice.of(extent, extent), 0.67, 0.5), symmetry, guided);
  }

  static Recipe bestPhi4(int extent) {
    return phi4(extent, Equivariance.Z2T, true);
  }

  static Recipe u1(int extent, double beta) {
    return new Recipe(U1.of(Lattice.of(extent, extent), beta), Equivariance.T, true);
  }

  /** A theory's part of a file name. */
  static String nameOf(Theory theory) {
    return Theories.describe(theory).replace(" = ", "").replace(" on ", "-").replace(", ", "-");
  }

  String name() {
    return nameOf(theory) + "-" + Text.word(symmetry) + (guided ? "-force" : "");
  }

  /** Theories compare by identity, so recipes compare by name. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Recipe recipe && name().equals(recipe.name());
  }

  @Override
  public int hashCode() {
    return name().hashCode();
  }

  boolean isToy() {
    return theory instanceof Toy;
  }

  /**
   * The work of one score, in passes of the U-Net over an 8x8 field. The toy's is next to none, and
   * the deep gauge network's is double.
   */
  double cost() {
    return isToy()
        ? 0.02
        : theory.lattice().volume() / 64.0 * (Design.isOdd(symmetry) || isGauge() ? 2 : 1);
  }

  /**
   * Short of the paper's budget, a gauge model goes on from that on 8x8, and there from the next β
   * towards 3.
   */
  Optional<Recipe> start() {
    if (!(theory instanceof U1 gauge)) {
      return Optional.empty();
    }
    double beta = gauge.beta();
    return isLarge()
        ? Optional.of(u1(8, beta))
        : beta == 3 ? Optional.empty() : Optional.of(u1(8, beta + Math.signum(3 - beta)));
  }

  /** This one, and all that it goes on from. */
  Stream<Recipe> lineage() {
    return Stream.concat(Stream.of(this), start().stream().flatMap(Recipe::lineage));
  }

  boolean isGauge() {
    return theory instanceof U1;
  }

  boolean isLarge() {
    return theory.lattice().volume() > 64;
  }

  /** The fields in an update, short of the paper's budget. */
  int batch() {
    return isToy() || (isGauge() && !isLarge()) ? 256 : Budget.BATCH;
  }

  /**
   * Our own way to descend the loss. The deep gauge network learns twice as much from SOAP as from
   * Adam.
   */
  Settings briefTraining() {
    Settings brief = Settings.NONE.with(TrainingSettings.BATCH, batch());
    return isGauge()
        ? brief
            .with(TrainingSettings.FORCE_BATCH, FORCE_BATCH)
            .with(TrainingSettings.OPTIMISER, TrainingSettings.Optimiser.SOAP)
        : brief;
  }

  /** The scores that such an update evaluates. */
  int scores() {
    return batch() + (!guided ? 0 : isGauge() ? FORCE_BATCH : batch());
  }

  /** Its updates, in those of the budget. */
  double share() {
    return isToy() ? 8 : equals(DEEP) || (isGauge() && isLarge()) ? 0.25 : 1;
  }

  /**
   * The paper leaves σ open. The prior must cover the zero mode, whose width grows with the
   * lattice.
   */
  @Nullable Double usualSigma() {
    return theory instanceof Phi4
        ? Double.valueOf(Math.rint(25 * Math.pow(theory.lattice().extent(0) / 8.0, 1.5)))
        : null;
  }

  /** The size of the paper's training set. */
  int paperFields() {
    return theory instanceof U1 ? 65_536 : 16_384;
  }

  /** The paper's epochs, batch and constant rate. */
  Settings paperTraining() {
    boolean gauge = theory instanceof U1;
    int batch = gauge ? 512 : isToy() ? 256 : 128;
    return Settings.NONE
        .with(TrainingSettings.UPDATES, (gauge ? 500 : 250) * paperFields() / batch)
        .with(TrainingSettings.BATCH, batch)
        .with(TrainingSettings.LEARNING_RATE, gauge ? 5e-4 : 1e-4)
        .with(TrainingSettings.CONSTANT_RATE, true);
  }
}
