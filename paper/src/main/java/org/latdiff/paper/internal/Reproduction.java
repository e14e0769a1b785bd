package org.latdiff.paper.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Equivariance;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.internal.Context;

/**
 * Makes items in a directory. Its ensembles and models lie in {@code work/}, for later items too.
 */
public final class Reproduction {
  private static final String WORK = "work";

  private final List<Item> items;
  private final ReproduceOptions options;
  private final Context context;
  private final long seed;
  private final Path directory;

  /** Checks the whole request, and does nothing yet. */
  public Reproduction(
      String name,
      ReproduceOptions options,
      long seed,
      int threads,
      Listener listener,
      Path directory) {
    this.items = Item.named(name);
    this.options = options;
    this.seed = seed;
    this.context = new Context(threads, listener, text -> text);
    this.directory = directory;
    options.check();
    for (Item.Need need : items.stream().flatMap(item -> item.needs().stream()).toList()) {
      Training.check(need.recipe().theory(), options.design(need.recipe()), context.threads());
    }
    Disk.requireOwn(
        directory, Disk.names(directory), entry -> Files.exists(directory.resolve(WORK)));
  }

  /** Each item's name and subject, a line each. */
  public static String catalogue() {
    return Item.ALL.stream()
            .map(item -> Text.format("%-22s%s\n", item.name(), item.subject()))
            .collect(Collectors.joining())
        + Text.format("%-22severy item\n", "all");
  }

  /** Makes each item in turn, and hands over its text. */
  @SuppressWarnings("try")
  public void run(Consumer<String> results) {
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      Disk.prepareDirectory(directory.resolve(WORK));
      Budget budget = Budget.of(items, options, this::passesPerSecond);
      boolean byHand = options.updates != null && options.draws != null;
      String allowance =
          options.paper
              ? "the paper's settings"
              : byHand
                  ? "set by flags"
                  : Text.format(
                      "%s minutes for %s",
                      Text.number(options.minutes()), items.size() > 1 ? "all items" : "this item");
      for (Item item : items) {
        context.listener().note("reproducing " + item.name());
        Findings findings = new Findings();
        item.maker()
            .accept(new Lab(directory.resolve(WORK), context, seed, options, budget, findings));
        results.accept(findings.write(item, allowance, directory));
      }
    }
  }

  /** Measured once and kept, so that an interrupted run plans the same work again. */
  private double passesPerSecond() {
    Recipe recipe = Recipe.phi4(8, Equivariance.T, false);
    Path file = directory.resolve(WORK).resolve("speed-" + options.widths(recipe, "-") + ".txt");
    if (!Files.exists(file)) {
      context.listener().note("measuring this machine's speed");
      Ensemble data = Hmc.of(recipe.theory()).threads(context.threads()).generate(64, 1);
      double seconds = 2;
      Settings settings =
          options
              .design(recipe)
              .with(TrainingSettings.MINUTES, seconds / 60)
              .with(TrainingSettings.BATCH, Budget.BATCH);
      // The best of three, since the compiler is still at work in the first.
      int updates =
          IntStream.range(0, 3)
              .map(
                  trial ->
                      Training.plan(data, settings, null, 1, context.threads())
                          .run(Progress.SILENT)
                          .training()
                          .updates())
              .max()
              .orElseThrow();
      Disk.writeAtomically(
          file, Math.round(updates * Budget.BATCH * Budget.TRAINING_PASS / seconds) + "\n");
    }
    String text = TextFiles.read(file).strip();
    if (!text.matches("[1-9][0-9]{0,15}")) {
      throw new BadInputException(file + " is damaged; delete it, and it will be measured again");
    }
    return Long.parseLong(text);
  }
}
