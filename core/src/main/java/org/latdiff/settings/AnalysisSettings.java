package org.latdiff.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;

/** The settings of measuring an ensemble, and of analysing Monte Carlo histories. */
public final class AnalysisSettings {
  /** How to turn an ensemble into estimates. */
  public static final Setting<Estimator> ESTIMATOR =
      Setting.choice(
          "estimator",
          Estimator.class,
          "For a model's draws: reweighted (default), metropolis or raw.");

  /**
   * Couplings to reweight to, written as {@code kappa=0.68} or {@code a=1,b=2}. The others stay as
   * they are.
   */
  public static final Setting<Map<String, Double>> AT =
      Setting.of(
          "at",
          Map.class,
          AnalysisSettings::couplings,
          "Reweight to a nearby coupling, such as kappa=0.68; may be repeated.");

  /** A .npy file with the action of each field, which takes the place of any that latdiff knows. */
  public static final Setting<Path> ACTION =
      Setting.path("action", "S of each field, as .npy, for a theory that lives outside latdiff.");

  /**
   * Observables by name, each as a .npy file with a number or a vector for each field. One is
   * written as {@code NAME=FILE}.
   */
  public static final Setting<Map<String, Path>> OBSERVABLE =
      Setting.of(
          "observable",
          Map.class,
          AnalysisSettings::observable,
          "A name, and a .npy file with a number or a vector for each field; may be repeated.");

  /**
   * Functions of the estimates by name, each as a formula such as {@code log(phi[3]/phi[4])}. One
   * is written as {@code NAME=FORMULA}, and may use those before it.
   */
  public static final Setting<Map<String, String>> DERIVE =
      Setting.of(
          "derive",
          Map.class,
          AnalysisSettings::formula,
          "A name, and a formula of the estimates, such as 'ratio=a/b^2'; may be repeated.");

  /** The draws that a check compares with, in place of fresh ones. */
  public static final Setting<Path> DRAWS =
      Setting.path("draws", "With `action`: a directory of the model's draws.");

  /** A .npy file with the action of each of those. */
  public static final Setting<Path> DRAWS_ACTION =
      Setting.path("draws-action", "With `action`: S of each of those draws, as .npy.");

  /**
   * Whether to add fixed control variates, which shrink errors without bias and need no training.
   */
  public static final Setting<Boolean> IMPROVE =
      Setting.flag("improve", "Shrink the errors with fixed control variates.");

  /** The file of a trained estimator, whose variates take the place of the fixed ones. */
  public static final Setting<Path> WITH =
      Setting.path("with", "Shrink the errors with this estimator, which improve wrote.");

  /** Whether to add the paper's figures of quality. */
  public static final Setting<Boolean> QUALITY =
      Setting.flag(
          "quality", "Add tau_int of the Metropolis chain, and in JSON also KL, R^2 and NFE.");

  /** A directory for the Metropolis chain. */
  public static final Setting<Path> SAVE_CHAIN =
      Setting.path("save-chain", "Save the Metropolis chain as an unweighted ensemble.");

  /** A file for a table with a row for each field. */
  public static final Setting<Path> CSV =
      Setting.path("csv", "Save each field's observables and weight.");

  /** A file for the estimates with their fluctuations. */
  public static final Setting<Path> PYERRORS =
      Setting.path("pyerrors", "Save the estimates for pyerrors' load_json, as .json.gz or .json.");

  /** A file for the series from which the error of any function of the estimates follows. */
  public static final Setting<Path> FLUCTUATIONS =
      Setting.path(
          "fluctuations", "Save what each row adds to each estimate, to first order, as .npy.");

  /** A file for log q of each field that a model is checked on. */
  public static final Setting<Path> LOG_Q =
      Setting.path("log-q", "Save the model's log q of each field, as .npy.");

  /** The column of a history that counts configurations. */
  public static final Setting<String> INDEX =
      Setting.text("index", "Name or number of the column that counts configurations, or none.");

  /** The column of a history that names the chain. */
  public static final Setting<String> REPLICA =
      Setting.text("replica", "Name or number of the column that names the chain, or none.");

  /** The column of a history that says which quantity each row holds. */
  public static final Setting<String> TAG =
      Setting.text("tag", "Name or number of the column that names each row's quantity, or none.");

  /** The column of a history that holds each row's weight, or its logarithm if the name says so. */
  public static final Setting<String> WEIGHT =
      Setting.text("weight", "Name or number of the column of weights (or log_weight), or none.");

  /** Rows to leave out at the start of each replica of a history. */
  public static final Setting<Integer> SKIP =
      Setting.whole("skip", 0, Integer.MAX_VALUE, "Rows to leave out at the start of each replica.")
          .usually(0);

  /**
   * Lines of a history to leave out, as ranges between commas. With several files, each begins with
   * its file and a colon.
   */
  public static final Setting<String> OMIT =
      Setting.text("omit", "Lines to leave out, such as 7,1981-2000 or run2.csv:1981-2000.");

  /** The decimal mark of a history. */
  public static final Setting<DecimalMark> DECIMAL =
      Setting.choice(
          "decimal", DecimalMark.class, "point or comma, where the file leaves it open.");

  static final List<Setting<?>> OF_ENSEMBLES =
      List.of(
          ESTIMATOR,
          AT,
          ACTION,
          OBSERVABLE,
          DERIVE,
          IMPROVE,
          WITH,
          QUALITY,
          SAVE_CHAIN,
          CSV,
          PYERRORS,
          FLUCTUATIONS);
  static final List<Setting<?>> OF_HISTORIES =
      List.of(INDEX, REPLICA, TAG, WEIGHT, SKIP, OMIT, DECIMAL);

  private AnalysisSettings() {}

  private static Map<String, Path> observable(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[0].isBlank() || sides[1].isEmpty()) {
      throw new BadInputException(
          "cannot read `observable` " + text + "; give a name and a file, as in energy=energy.npy");
    }
    return Map.of(sides[0], Path.of(sides[1]));
  }

  private static Map<String, String> formula(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[0].isBlank() || sides[1].isBlank()) {
      throw new BadInputException(
          "cannot read `derive` " + text + "; give a name and a formula, as in 'ratio=a/b^2'");
    }
    return Map.of(sides[0].strip(), sides[1]);
  }

  static Map<String, Double> couplings(String text) {
    if (!text.matches("[^=,]+=[^=,]+(,[^=,]+=[^=,]+){0,99}")) {
      throw new BadInputException(
          "cannot read `at` " + text + "; give a coupling and its value, as in kappa=0.68");
    }
    return TheorySettings.couplings(text);
  }

  /** The ways to turn an ensemble into estimates. */
  public enum Estimator {
    /** The Γ method on Markov chains. */
    CHAIN,
    /** Means weighted by exp(−S) / q. */
    REWEIGHTED,
    /** The Γ method on the chain that independence Metropolis makes of weighted draws. */
    METROPOLIS,
    /** Means that ignore the weights. */
    RAW
  }

  /** What stands between the whole part of a number and its fraction. */
  public enum DecimalMark {
    POINT,
    COMMA
  }
}
