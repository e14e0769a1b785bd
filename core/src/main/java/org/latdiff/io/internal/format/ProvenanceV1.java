package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.SamplingSettings.Trace;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.Pace;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * How an ensemble was made, as format 1 has it. The names and the order of components are fixed.
 */
public final class ProvenanceV1 {
  /** An optional entry of the details. */
  private static final String SYMMETRIES_TESTED = "symmetries_tested";

  /** An entry of the details, for a chain that is not plain HMC with the force. */
  private static final String UPDATE = "update";

  /** An optional entry of a chain's details. */
  private static final String PILOT_MEANS = "pilot_means";

  private record Mean(double value, double spread, double independent) {}

  private record Head(
      String method,
      long seed,
      List<Integer> replicas,
      Optional<Residual> solverError,
      JsonNode details) {}

  private record Residual(int steps, double bias, double spread) {}

  private record Chains(
      List<String> moves,
      int steps,
      double stepSize,
      double stepJitter,
      int thermalisation,
      int thinning,
      double pilotAcceptance,
      double pilotTauInt,
      String pilotSlowest) {}

  private record Exact(
      Solver solver, int steps, Trace trace, int evaluations, String modelLattice) {}

  private record Probed(
      Solver solver,
      int steps,
      Trace trace,
      int probes,
      int evaluations,
      String modelLattice,
      double traceNoise) {}

  private record Diffused(
      Solver solver, int steps, double sigmaTilde, int evaluations, String modelLattice) {}

  private record Foreign(double fieldFactor, String fieldsSha256) {}

  private record Accepted(double acceptance) {}

  private ProvenanceV1() {}

  /** As it is written. */
  public static JsonNode tree(Provenance provenance) {
    Map.Entry<String, Record> details = details(provenance.plan());
    Optional<Residual> error =
        provenance.plan() instanceof SamplingPlan.Flow flow
            ? Optional.of(new Residual(flow.steps(), flow.error().bias(), flow.error().spread()))
            : Optional.empty();
    ObjectNode detailed = Json.tree(details.getValue()).asObject();
    if (provenance.plan() instanceof SamplingPlan.Flow flow && flow.symmetriesTested()) {
      detailed.put(SYMMETRIES_TESTED, true);
    }
    if (provenance.plan() instanceof HmcPlan chains && !chains.update().equals(Hamiltonian.PLAIN)) {
      detailed.put(UPDATE, chains.update());
    }
    provenance
        .plan()
        .pilotMeans()
        .forEach(
            (name, mean) ->
                detailed
                    .withObjectProperty(PILOT_MEANS)
                    .set(
                        name,
                        Json.tree(new Mean(mean.value(), mean.spread(), mean.independent()))));
    Head head =
        new Head(details.getKey(), provenance.seed(), provenance.replicas(), error, detailed);
    return Envelope.withWarnings(head, provenance.warnings());
  }

  private static Map.Entry<String, Record> details(Provenance.Plan plan) {
    if (plan instanceof HmcPlan hmc) {
      // The format writes sweeps as steps of size 0.
      Pace.Trajectory pace =
          hmc.pace() instanceof Pace.Trajectory own
              ? own
              : new Pace.Trajectory(hmc.pace().steps(), 0, 0);
      HmcPlan.Mixing pilot = hmc.pilot();
      return Map.entry(
          hmc.update().equals(Hamiltonian.PLAIN) ? "hmc" : "chain",
          new Chains(
              hmc.moves(),
              pace.steps(),
              pace.stepSize(),
              pace.jitter(),
              hmc.thermalisation(),
              hmc.thinning(),
              pilot.acceptance(),
              pilot.tauInt(),
              pilot.slowest()));
    }
    if (plan instanceof SamplingPlan.Flow flow) {
      SamplingPlan.Probes probes = flow.probes().orElse(null);
      return Map.entry(
          "flow",
          probes == null
              ? new Exact(
                  flow.solver(), flow.steps(), Trace.EXACT, flow.evaluations(), flow.modelLattice())
              : new Probed(
                  flow.solver(),
                  flow.steps(),
                  Trace.HUTCHINSON,
                  probes.count(),
                  flow.evaluations(),
                  flow.modelLattice(),
                  probes.noise()));
    }
    if (plan instanceof SamplingPlan.Sde sde) {
      return Map.entry(
          "sde",
          new Diffused(
              sde.solver(), sde.steps(), sde.sigmaTilde(), sde.evaluations(), sde.modelLattice()));
    }
    return plan instanceof Provenance.Imported imported
        ? Map.entry("imported", new Foreign(imported.fieldFactor(), imported.fieldsDigest()))
        : Map.entry("metropolis", new Accepted(((Provenance.Resampled) plan).acceptance()));
  }

  /** Reads it, or refuses the file as damaged. */
  public static Provenance read(JsonNode tree, Path file) {
    Head head = Json.convert(tree, Head.class, file);
    Provenance.Plan plan = plan(head, file);
    if (head.replicas().isEmpty() != plan instanceof SamplingPlan) {
      throw Disk.damaged(file, "its chains do not suit its method");
    }
    return new Provenance(plan, head.seed(), head.replicas(), Envelope.warnings(tree, file));
  }

  private static Map<String, Provenance.Mean> pilotMeans(JsonNode details, Path file) {
    Map<String, Provenance.Mean> means = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : details.path(PILOT_MEANS).properties()) {
      Mean mean = Json.convert(entry.getValue(), Mean.class, file);
      means.put(
          entry.getKey(), new Provenance.Mean(mean.value(), mean.spread(), mean.independent()));
    }
    return means;
  }

  private static Provenance.Plan plan(Head head, Path file) {
    JsonNode details = head.details();
    switch (head.method()) {
      case "hmc", "chain" -> {
        Chains c = Json.convert(details, Chains.class, file);
        return new HmcPlan(
            details.path(UPDATE).asString(Hamiltonian.PLAIN),
            c.moves(),
            c.stepSize() == 0
                ? new Pace.Sweeps(c.steps())
                : new Pace.Trajectory(c.steps(), c.stepSize(), c.stepJitter()),
            c.thermalisation(),
            c.thinning(),
            new HmcPlan.Mixing(c.pilotAcceptance(), c.pilotTauInt(), c.pilotSlowest()),
            pilotMeans(details, file));
      }
      case "flow" -> {
        Exact flow = Json.convert(details, Exact.class, file);
        Residual error =
            head.solverError().orElseThrow(() -> Disk.damaged(file, "'solver_error' is missing"));
        Optional<SamplingPlan.Probes> probes =
            Optional.of(details)
                .filter(unused -> flow.trace() == Trace.HUTCHINSON)
                .map(all -> Json.convert(all, Probed.class, file))
                .map(probed -> new SamplingPlan.Probes(probed.probes(), probed.traceNoise()));
        return new SamplingPlan.Flow(
            flow.solver(),
            new SolverError(error.steps(), error.bias(), error.spread()),
            probes,
            flow.evaluations(),
            flow.modelLattice(),
            details.path(SYMMETRIES_TESTED).asBoolean(false));
      }
      case "sde" -> {
        Diffused sde = Json.convert(details, Diffused.class, file);
        return new SamplingPlan.Sde(
            sde.steps(), sde.sigmaTilde(), sde.evaluations(), sde.modelLattice());
      }
      case "imported" -> {
        Foreign foreign = Json.convert(details, Foreign.class, file);
        return new Provenance.Imported(foreign.fieldFactor(), foreign.fieldsSha256());
      }
      case "metropolis" -> {
        return new Provenance.Resampled(Json.convert(details, Accepted.class, file).acceptance());
      }
      default -> throw Disk.damaged(file, "'method' is missing or wrong");
    }
  }
}
