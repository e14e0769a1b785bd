package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.settings.Settings;
import org.latdiff.settings.Step;
import org.latdiff.settings.TheorySettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command for a curve of log Z. */
@Command(
    name = "free-energy",
    description = "Give log Z along a coupling, from a model or else by chains of a --theory.")
final class FreeEnergyCommand extends StepCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A file that train wrote, or a name from 'latdiff models'.")
  private @Nullable Path model;

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "NAME=X,X",
      description = "The coupling and its values.")
  private String varied = "";

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  FreeEnergyCommand() {
    super(Step.FREE_ENERGY.settings());
  }

  @Override
  public void run() {
    String[] sides = varied.split("=", 2);
    if (sides.length < 2 || sides[0].isEmpty() || sides[0].equals("lattice")) {
      throw new BadInputException(
          "cannot read --vary " + varied + "; give a coupling with its values, as in beta=1,2,3");
    }
    List<Double> values =
        Stream.of(sides[1].split(",", -1))
            .map(text -> TheorySettings.withCoupling(Settings.NONE, sides[0], text))
            .flatMap(alone -> alone.get(TheorySettings.COUPLINGS).values().stream())
            .toList();
    print(
        model == null
            ? workflow().freeEnergy(sides[0], values, settings())
            : workflow().freeEnergy(model, sides[0], values, settings()),
        json);
  }
}
