package org.latdiff.diffusion.internal.training;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.settings.TrainingSettings.BATCH;
import static org.latdiff.settings.TrainingSettings.C0;
import static org.latdiff.settings.TrainingSettings.CHANNELS;
import static org.latdiff.settings.TrainingSettings.DEPTH;
import static org.latdiff.settings.TrainingSettings.FOURIER_SCALE;
import static org.latdiff.settings.TrainingSettings.LEARNING_RATE;
import static org.latdiff.settings.TrainingSettings.LOSS;
import static org.latdiff.settings.TrainingSettings.MINUTES;
import static org.latdiff.settings.TrainingSettings.OPTIMISER;
import static org.latdiff.settings.TrainingSettings.POLISH;
import static org.latdiff.settings.TrainingSettings.SITE_LAYERS;
import static org.latdiff.settings.TrainingSettings.SYMMETRY;
import static org.latdiff.settings.TrainingSettings.UPDATES;
import static org.latdiff.settings.TrainingSettings.WIDTH;
import static org.latdiff.settings.TrainingSettings.WIDTHS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.CavityArchitecture;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.LinkView;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.network.internal.score.MlpArchitecture;
import org.latdiff.network.internal.score.PaperNetworks;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.network.internal.score.SpinView;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.network.internal.score.StapleArchitecture;
import org.latdiff.network.internal.score.UNetArchitecture;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings.Equivariance;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Objective;
import org.latdiff.settings.TrainingSettings.Optimiser;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.symmetry.Neighbourhood;

/** How each architecture is made and trained, unless the user says otherwise. */
enum Recipe {
  LOCAL(LocalArchitecture.class) {
    /** One tile of the layer kernel. Polished, it gives the most effective samples a second. */
    private static final int ODD_WIDTH = 8;

    @Override
    Noise noise(Theory theory) {
      return NoiseProcess.usualFor(theory);
    }

    @Override
    Architecture design(Defaults all, Theory theory, FieldView view) {
      Equivariance symmetry = all.fill(SYMMETRY, flips(theory) ? Equivariance.Z2T : Equivariance.T);
      require(
          isPeriodic(symmetry),
          "the local network always commutes with translations; give symmetry t or z2t, or use"
              + " `net` unet");
      boolean real = view == StandardView.VALUES && Description.of(theory).hasAction();
      boolean shifted = real && !isOdd(symmetry) && !flips(theory);
      // A network that will be polished can be much smaller.
      boolean polished = shifted || (real && isOdd(symmetry));
      LocalArchitecture usual =
          LocalArchitecture.of(
              view,
              theory.lattice(),
              isOdd(symmetry),
              all.fill(WIDTH, polished ? ODD_WIDTH : 16),
              all.fill(DEPTH, polished ? 1 : view.usualDepth(theory.lattice())),
              all.fill(SITE_LAYERS, view.usualSiteLayers()));
      return real ? usual.fitting(shifted, Neighbourhood.of(theory)) : usual;
    }

    @Override
    void fillTraining(Defaults all, Architecture architecture) {
      LocalArchitecture local = (LocalArchitecture) architecture;
      all.fill(LOSS, all.settings().has(C0) ? Objective.DENOISING : Objective.GUIDED);
      // The target for angles is noisier beside its signal.
      all.fill(
          LEARNING_RATE,
          (local.harmonics() > 0 ? 0.006 : 0.015) * Math.min(1, 24.0 / local.width()));
    }

    /** With sigmoids an update of polishing costs a hundred of matching, and a few gain nothing. */
    @Override
    void fillUnlisted(Defaults all, Architecture architecture) {
      Settings given = all.settings();
      if (((LocalArchitecture) architecture).hasSigmoids()) {
        double share = given.has(MINUTES) ? 0.6 : given.get(UPDATES) < 2000 ? 0 : 0.01;
        all.fill(POLISH, given.has(C0) ? 0 : share);
        all.fill(OPTIMISER, Optimiser.SOAP);
      }
    }
  },

  UNET(UNetArchitecture.class) {
    /** The paper's gauge U-Net is not antisymmetrised. */
    @Override
    Architecture design(Defaults all, Theory theory, FieldView view) {
      boolean odd = flips(theory) && !Spaces.of(theory).isOnLinks();
      Equivariance symmetry = all.fill(SYMMETRY, odd ? Equivariance.Z2T : Equivariance.T);
      return new UNetArchitecture(
          List.copyOf(all.fill(WIDTHS, UNetArchitecture.usualWidths(theory.lattice()))),
          all.settings().find(DEPTH).orElse(0),
          view == StandardView.CURL,
          isOdd(symmetry),
          isPeriodic(symmetry),
          frequencies(all));
    }

    @Override
    void fillTraining(Defaults all, Architecture architecture) {
      int finest = ((UNetArchitecture) architecture).widths().get(0);
      all.fill(LEARNING_RATE, 0.01 * Math.min(1, 16.0 / finest));
    }
  },

  MLP(MlpArchitecture.class) {
    @Override
    Architecture design(Defaults all, Theory theory, FieldView view) {
      Equivariance symmetry =
          all.fill(SYMMETRY, flips(theory) ? Equivariance.Z2 : Equivariance.NONE);
      require(
          !isPeriodic(symmetry),
          "an MLP never commutes with translations; give symmetry none or z2, or use `net` unet");
      int width = all.fill(WIDTH, theory.lattice().volume() == 1 ? 32 : 128);
      return new MlpArchitecture(width, all.fill(DEPTH, 3), isOdd(symmetry), frequencies(all));
    }
  },

  STAPLE(StapleArchitecture.class) {
    @Override
    Noise noise(Theory theory) {
      return Noise.HEAT_KERNEL;
    }

    @Override
    Architecture design(Defaults all, Theory theory, FieldView view) {
      require(
          all.fill(SYMMETRY, Equivariance.Z2T) == Equivariance.Z2T,
          "the staple network has every symmetry of Wilson's action; leave out `symmetry`");
      return new StapleArchitecture(
          ((LinkView) view).group(),
          theory.lattice().dimension(),
          all.fill(DEPTH, view.usualDepth(theory.lattice())),
          all.fill(CHANNELS, 3),
          all.fill(WIDTH, 16));
    }

    @Override
    void fillTraining(Defaults all, Architecture architecture) {
      Settings given = all.settings();
      requireGuided(all, "heat-kernel noise");
      if (!given.has(MINUTES)) {
        all.fill(UPDATES, 400);
      }
      // An update of polishing costs ten to twenty of matching.
      all.fill(POLISH, given.has(MINUTES) ? 0.8 : 0.25);
      all.fill(BATCH, 2 * LANES);
    }

    @Override
    BlockLoss loss(Settings all, NoiseProcess process, ScoreNetwork network, boolean hasForces) {
      return new HeatKernelLoss(process, network, hasForces);
    }
  },

  CAVITY(CavityArchitecture.class) {
    @Override
    Noise noise(Theory theory) {
      return Spaces.of(theory).isCompact() ? Noise.HEAT_KERNEL : NoiseProcess.usualFor(theory);
    }

    @Override
    Architecture design(Defaults all, Theory theory, FieldView view) {
      require(
          !all.settings().has(SYMMETRY),
          "the cavity network builds in the symmetries that its theory has; leave out `symmetry`");
      return new CavityArchitecture(
          ((SpinView) view).kindIn(theory),
          theory.lattice().dimension(),
          view.usualSmearings(theory.lattice()),
          all.fill(DEPTH, view.usualDepth(theory.lattice())),
          all.fill(CHANNELS, 4),
          all.fill(WIDTH, 16));
    }

    @Override
    void fillTraining(Defaults all, Architecture architecture) {
      Settings given = all.settings();
      requireGuided(all, "the cavity network");
      // An update of polishing costs twenty to forty of matching, and gains far more than they do.
      boolean polished = all.fill(POLISH, given.has(MINUTES) ? 0.8 : 0.1) > 0;
      if (!given.has(MINUTES)) {
        all.fill(UPDATES, polished ? 1000 : 5000);
      }
      all.fill(OPTIMISER, Optimiser.SOAP);
    }

    /** The lanes of this network share one time. */
    @Override
    BlockLoss loss(Settings all, NoiseProcess process, ScoreNetwork network, boolean hasForces) {
      if (process.noise() == Noise.HEAT_KERNEL) {
        return new HeatKernelLoss(process, network, hasForces);
      }
      BlockLoss gaussian = super.loss(all, process, network, hasForces);
      return (fields, times, random) -> {
        Arrays.fill(times, times[random.below(times.length)]);
        return gaussian.evaluate(fields, times, random);
      };
    }
  };

  private final Class<? extends Architecture> kind;

  Recipe(Class<? extends Architecture> kind) {
    this.kind = kind;
  }

  private static void requireGuided(Defaults all, String what) {
    Objective usual = all.settings().has(C0) ? Objective.DENOISING : Objective.GUIDED;
    require(
        all.fill(LOSS, usual) == Objective.GUIDED,
        what + " has only the guided loss; leave out `loss` and `c0`");
  }

  static Recipe of(Architecture architecture) {
    return Stream.of(values())
        .filter(each -> each.kind.isInstance(architecture))
        .findAny()
        .orElseThrow();
  }

  /** Its usual noise, which is the paper's unless it has a better one. */
  Noise noise(Theory theory) {
    return Noise.VE;
  }

  /** Makes the network, and fills in each setting that it takes for that. */
  abstract Architecture design(Defaults all, Theory theory, FieldView view);

  /** Fills in those settings of training in which it differs from the rest. */
  void fillTraining(Defaults all, Architecture architecture) {}

  /** The same for those that a settings file leaves out, once all others are known. */
  void fillUnlisted(Defaults all, Architecture architecture) {}

  /** One thread's loss. */
  BlockLoss loss(Settings all, NoiseProcess process, ScoreNetwork network, boolean hasForces) {
    return new Loss(all.get(LOSS), all.find(C0).orElse(0.0), hasForces, process, network);
  }

  private static List<Double> frequencies(Defaults all) {
    return PaperNetworks.frequencies(all.fill(FOURIER_SCALE, 1.0));
  }

  private static boolean flips(Theory theory) {
    return theory.symmetries().contains(Symmetry.SIGN_FLIP);
  }

  static boolean isOdd(Equivariance symmetry) {
    return symmetry == Equivariance.Z2 || symmetry == Equivariance.Z2T;
  }

  private static boolean isPeriodic(Equivariance symmetry) {
    return symmetry == Equivariance.T || symmetry == Equivariance.Z2T;
  }

  static void require(boolean holds, String refusal) {
    if (!holds) {
      throw new BadInputException(refusal);
    }
  }
}
