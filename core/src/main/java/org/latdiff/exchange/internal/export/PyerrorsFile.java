package org.latdiff.exchange.internal.export;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Observable;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Version;
import tools.jackson.core.JsonGenerator;

/**
 * Estimates in the JSON of pyerrors, gzipped if the name ends in .gz. Each carries its
 * fluctuations, reweighted and linearised where need be, so that pyerrors finds our errors and the
 * correlations between them.
 */
public final class PyerrorsFile {
  private PyerrorsFile() {}

  /**
   * Writes every observable of the theory, log Z or its change if there are weights, and the
   * entries of the correlators.
   *
   * @param digest of the files that hold the ensemble
   */
  public static void write(MeasuredTable table, String digest, Path file) {
    StoredEnsemble ensemble = table.ensemble();
    List<Integer> replicas = ensemble.histories();
    if (Collections.min(replicas) < 5) {
      throw new BadInputException(
          "pyerrors needs 5 fields or more in each chain; make a larger ensemble");
    }
    ChainHistory history = table.history();
    double logZ = table.logMeanWeight();
    double[] weights = table.weights();
    String id = id(ensemble, digest);
    boolean gzip = file.toString().endsWith(".gz");
    Disk.streamAtomically(
        file,
        out -> {
          try (JsonGenerator json = Json.generator(gzip ? new GZIPOutputStream(out) : out)) {
            json.writeStartObject()
                .writeStringProperty("program", "latdiff " + Version.number())
                .writeStringProperty("version", "1.1");
            json.writeStringProperty("description", Theories.describe(ensemble.theory()))
                .writeArrayPropertyStart("obsdata");
            BiConsumer<String, double[]> put =
                (name, series) -> entry(json, name, series, id, replicas);
            Consumer<Observable> writer =
                each ->
                    put.accept(
                        each.name(), history.linearised(table.measurements().of(each), weights));
            table.scalars().forEach(writer);
            if (ensemble.hasWeights()) {
              put.accept(
                  ensemble.isWeighted() ? "log_z" : ChainShift.NAME,
                  Arrays.stream(weights).map(weight -> logZ + weight - 1).toArray());
            }
            table.correlators().forEach(correlator -> correlator.entries().forEach(writer));
            json.writeEndArray().writeEndObject();
          }
        });
  }

  /**
   * pyerrors correlates ensembles of one name field by field, and takes all others as independent.
   * One seed gives the same noise at any couplings, so the name stands for the random numbers.
   */
  private static String id(StoredEnsemble ensemble, String digest) {
    Provenance made = ensemble.provenance();
    String source = digest;
    if (made.plan() instanceof HmcPlan) {
      source = "chains " + made.seed() + " " + made.replicas();
    } else if (made.plan() instanceof SamplingPlan || made.plan() instanceof Provenance.Resampled) {
      source = "draws " + made.seed();
    }
    return ensemble.theory().name().replace('|', '-')
        + "-"
        + Disk.digest(source.getBytes(StandardCharsets.UTF_8)).substring(0, 8);
  }

  private static void entry(
      JsonGenerator json, String name, double[] series, String id, List<Integer> replicas) {
    double value = Sums.mean(series);
    if (!Double.isFinite(value)) {
      // JSON has no NaN, and pyerrors no use for one.
      return;
    }
    json.writeStartObject().writeStringProperty("type", "Obs").writeStringProperty("layout", "1");
    json.writeArrayPropertyStart("value").writeNumber(value).writeEndArray();
    json.writeArrayPropertyStart("tag").writeString(name).writeEndArray();
    json.writeArrayPropertyStart("data")
        .writeStartObject()
        .writeStringProperty("id", id)
        .writeArrayPropertyStart("replica");
    int at = 0;
    for (int replica = 0; replica < replicas.size(); replica++) {
      json.writeStartObject()
          .writeStringProperty("name", id + "|r" + replica)
          .writeArrayPropertyStart("deltas");
      for (int index = 1; index <= replicas.get(replica); index++) {
        json.writeStartArray().writeNumber(index).writeNumber(series[at++] - value).writeEndArray();
      }
      json.writeEndArray().writeEndObject();
    }
    json.writeEndArray().writeEndObject().writeEndArray().writeEndObject();
  }
}
