package org.latdiff.exchange.internal.export;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.theory.Theory;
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
   * pyerrors correlates ensembles of one name field by field, and takes all others as independent,
   * so the name is that of the source.
   */
  public static void write(Fluctuations fluctuations, Theory theory, Path file) {
    List<Integer> replicas = fluctuations.replicas();
    if (Collections.min(replicas) < 5) {
      throw new BadInputException(
          "pyerrors needs 5 fields or more in each chain; make a larger ensemble");
    }
    boolean gzip = file.toString().endsWith(".gz");
    Disk.streamAtomically(
        file,
        out -> {
          try (JsonGenerator json = Json.generator(gzip ? new GZIPOutputStream(out) : out)) {
            json.writeStartObject()
                .writeStringProperty("program", "latdiff " + Version.number())
                .writeStringProperty("version", "1.1");
            json.writeStringProperty("description", Theories.describe(theory))
                .writeArrayPropertyStart("obsdata");
            fluctuations
                .series()
                .forEach(
                    (name, series) -> entry(json, name, series, fluctuations.source(), replicas));
            json.writeEndArray().writeEndObject();
          }
        });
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
