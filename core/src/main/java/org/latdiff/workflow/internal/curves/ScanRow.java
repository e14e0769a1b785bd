package org.latdiff.workflow.internal.curves;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.Results;

/**
 * One finished point of a scan, under the name of its directory.
 *
 * @param theory on the lattice of its estimates
 * @param start the model that its run started from, if any
 * @param fields the directory of the ensemble behind them, if that is a plain path
 */
record ScanRow(
    String name,
    long seed,
    Theory theory,
    Results results,
    Optional<Path> start,
    Optional<Path> fields) {
  /** The key that is no coupling. */
  static final String LATTICE = "lattice";

  /** For sorting, in which a lattice counts by its volume. */
  double number(String key) {
    return key.equals(LATTICE)
        ? theory.lattice().volume()
        : theory.couplings().getOrDefault(key, Double.NaN);
  }

  /** A coupling keeps the digits with which the name has it. */
  Object cell(String key) {
    if (key.equals(LATTICE)) {
      return theory.lattice().toString();
    }
    if (!theory.couplings().containsKey(key)) {
      return "";
    }
    Matcher typed =
        Pattern.compile("(?:^|_)" + Pattern.quote(key) + "-([+-]?\\d*\\.?\\d+)(?:_|$)")
            .matcher(name);
    return typed.find() && Double.parseDouble(typed.group(1)) == number(key)
        ? new BigDecimal(typed.group(1))
        : new BigDecimal(BigDecimal.valueOf(number(key)).stripTrailingZeros().toPlainString());
  }

  /** The keys that its name has, in their order there. */
  List<String> keys() {
    ToIntFunction<String> place = key -> ("_" + name).indexOf("_" + key + "-");
    return Stream.concat(Stream.of(LATTICE), theory.couplings().keySet().stream())
        .filter(key -> place.applyAsInt(key) >= 0)
        .sorted(Comparator.comparingInt(place))
        .toList();
  }

  /** Its observables, and then any log Z. */
  Map<String, Estimate> estimates() {
    Map<String, Estimate> all = new LinkedHashMap<>(results.estimates());
    results.logZ().ifPresent(logZ -> all.put(FreeEnergyCurve.LOG_Z, logZ));
    return all;
  }
}
