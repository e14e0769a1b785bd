package org.latdiff.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.internal.util.Require;
import org.latdiff.io.internal.store.Request;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where an ensemble goes, and who makes it. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Directory for the ensemble; with --spark, any Hadoop URI.")
  private String output = "";

  @Option(names = "--no-fields", description = "Keep only observables and weights.")
  private boolean noFields;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Make only part I of N, counted from 0; merge joins them.")
  private @Nullable String shard;

  @Mixin private SparkOptions spark;

  @Option(
      names = "--keep-parts",
      description = "With --spark: leave the parts as the executors wrote them.")
  private boolean keepParts;

  void deliver(Stages stages, Work whole) {
    Work work = noFields ? whole.changed(Request::withoutFields, "observables of ") : whole;
    Require.absentUnless(spark.isChosen(), keepParts ? true : null, "keep-parts", "--spark");
    if (spark.isChosen()) {
      if (shard != null) {
        throw new BadInputException(
            "shard and spark are both set; give one of them, as Spark makes its own shards");
      }
      try (Cluster cluster = spark.connect(stages.console())) {
        Cluster.Delivery delivery = cluster.deliver(work, output, keepParts);
        stages.announce(
            output,
            delivery.made(),
            work.contents().apply(delivery.provenance()),
            delivery.provenance().warnings());
      }
      return;
    }
    if (output.isEmpty() || output.matches("\\w+://.*")) {
      throw new BadInputException(
          "cannot write to '" + output + "'; give -o a directory, or use --spark for a URI");
    }
    Shard own = shard == null ? null : Shard.parse(shard);
    stages.deliver(
        own == null ? work : work.changed(request -> request.with(own), "shard " + own + " of "),
        Path.of(output));
  }
}
