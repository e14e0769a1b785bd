package org.latdiff.settings;

import java.util.List;

/** The steps of a workflow, each with the settings that it takes. It refuses any other. */
public enum Step {
  GENERATE,
  IMPORT,
  TRAIN,
  SAMPLE,
  MEASURE,
  ANALYZE,
  RACE,
  /** A whole run, or each point of a scan. */
  RUN,
  CHECK,
  EXPORT,
  IMPROVE,
  FIT,
  FREE_ENERGY,
  SCAN;

  /** Its settings, in the order in which to list them. Later releases may add to them. */
  public List<Setting<?>> settings() {
    List<List<Setting<?>>> groups =
        switch (this) {
          case GENERATE -> List.of(HmcSettings.ALL, JobSettings.OF_ENSEMBLES);
          case IMPORT -> List.of(TheorySettings.ALL, ImportSettings.ALL);
          case TRAIN -> List.of(TrainingSettings.ALL, List.of(JobSettings.FROM, JobSettings.SEED));
          case SAMPLE ->
              List.of(SamplingSettings.ALL, List.of(SamplingSettings.AT), JobSettings.OF_ENSEMBLES);
          case IMPROVE ->
              List.of(
                  List.of(
                      TrainingSettings.UPDATES,
                      TrainingSettings.MINUTES,
                      TrainingSettings.WIDTH,
                      TrainingSettings.DEPTH,
                      TrainingSettings.BATCH,
                      TrainingSettings.LEARNING_RATE,
                      JobSettings.SEED));
          case FREE_ENERGY ->
              List.of(
                  TheorySettings.ALL,
                  FreeEnergySettings.ALL,
                  List.of(SamplingSettings.STEPS, JobSettings.SEED));
          case SCAN -> List.of(RUN.settings(), List.of(JobSettings.NO_MODEL));
          case EXPORT -> List.of(List.of(ExportSettings.FORMAT));
          case MEASURE -> List.of(AnalysisSettings.OF_ENSEMBLES);
          case CHECK ->
              List.of(
                  List.of(
                      AnalysisSettings.LOG_Q,
                      AnalysisSettings.ACTION,
                      AnalysisSettings.DRAWS,
                      AnalysisSettings.DRAWS_ACTION,
                      SamplingSettings.N,
                      SamplingSettings.STEPS,
                      JobSettings.SEED));
          case ANALYZE ->
              List.of(
                  AnalysisSettings.OF_HISTORIES,
                  List.of(AnalysisSettings.DERIVE, AnalysisSettings.FLUCTUATIONS));
          case FIT ->
              List.of(
                  FitSettings.ALL,
                  List.of(
                      AnalysisSettings.IMPROVE,
                      AnalysisSettings.WITH,
                      AnalysisSettings.AT,
                      AnalysisSettings.ACTION,
                      AnalysisSettings.OBSERVABLE),
                  AnalysisSettings.OF_HISTORIES);
          case RACE ->
              List.of(
                  List.of(
                      JobSettings.SECONDS,
                      SamplingSettings.LATTICE,
                      SamplingSettings.AT,
                      AnalysisSettings.WITH,
                      JobSettings.SEED));
          case RUN ->
              List.of(
                  List.of(JobSettings.SEED),
                  TheorySettings.ALL,
                  HmcSettings.ALL,
                  TrainingSettings.ALL,
                  SamplingSettings.ALL,
                  List.of(JobSettings.FROM, JobSettings.FRESH, JobSettings.RANGE));
        };
    return groups.stream().flatMap(List::stream).toList();
  }
}
