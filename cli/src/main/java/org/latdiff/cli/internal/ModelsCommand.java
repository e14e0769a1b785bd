package org.latdiff.cli.internal;

import java.util.List;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.internal.util.Text;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.theory.internal.Theories;
import org.latdiff.workflow.internal.results.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff models}. */
@Command(name = "models", description = "List the models that come with latdiff.")
final class ModelsCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Override
  public void run() {
    List<String> names = ShippedModels.names();
    List<TrainedModel> models =
        names.stream().map(name -> TrainedModel.of(ModelFiles.shipped(name))).toList();
    TextTable table =
        new TextTable()
            .column("model", names)
            .column(
                "theory", models.stream().map(model -> Theories.describe(model.theory())).toList())
            .column(
                "noise", models.stream().map(model -> Text.word(model.process().noise())).toList())
            .column(
                "weights",
                models.stream().map(model -> String.valueOf(model.parameterCount())).toList())
            .column(
                "ESS",
                names.stream().map(name -> Text.format("%.3f", ShippedModels.ess(name))).toList());
    latdiff.console().out().print(table);
  }
}
