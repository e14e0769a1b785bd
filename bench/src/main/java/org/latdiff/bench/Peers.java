package org.latdiff.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.util.internal.Text;

/** latdiff against other programs, each of which prints its own rate as its last line. */
final class Peers {
  private static final double PAPER_ESS = 0.31;
  private static final String NO_TORCH = "skipped: set PYTHON to a Python that has torch";

  private Peers() {}

  static OptionalDouble rateOf(String command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder("bash", "-c", command)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .lines()
            .toList();
    return process.waitFor() == 0
        ? OptionalDouble.of(Double.parseDouble(lines.get(lines.size() - 1)))
        : OptionalDouble.empty();
  }

  private static OptionalDouble torch(String arguments) throws IOException, InterruptedException {
    return rateOf("\"${PYTHON:-python3}\" bench/peer.py " + arguments);
  }

  private static double ownDraws() {
    return Rates.draws(Rates.usualJob(Rates.shipped("phi4-16")), 1);
  }

  static String paperMethod() throws IOException, InterruptedException {
    OptionalDouble theirs = torch("sample");
    if (theirs.isEmpty()) {
      return NO_TORCH;
    }
    double peer = PAPER_ESS * theirs.getAsDouble();
    double ours = Rates.effective("phi4-16");
    return Text.format(
        "effective samples a second on 16x16, one thread: %.0f, against %.3f by the paper's method"
            + " in PyTorch; %.0f times",
        ours, peer, ours / peer);
  }

  static String unetUpdate() throws IOException, InterruptedException {
    Settings unet =
        Settings.NONE
            .with(TrainingSettings.NET, Net.UNET)
            .with(TrainingSettings.WIDTHS, List.of(16, 32))
            .with(TrainingSettings.BATCH, 64);
    StringJoiner text = new StringJoiner("\n");
    for (int threads = 1; threads <= 2; threads++) {
      OptionalDouble theirs = torch("train " + threads);
      if (theirs.isEmpty()) {
        return NO_TORCH;
      }
      double ours = Rates.updates(8, unet, threads);
      text.add(
          Text.format(
              "U-Net updates a second, %d thread(s): %.1f, against %.1f in PyTorch; %.1f times",
              threads, ours, theirs.getAsDouble(), ours / theirs.getAsDouble()));
    }
    return text.toString();
  }

  static String other() throws IOException, InterruptedException {
    OptionalDouble theirs =
        System.getenv("PEER") == null ? OptionalDouble.empty() : rateOf(System.getenv("PEER"));
    if (theirs.isEmpty()) {
      return "skipped: set PEER to a command that prints another sampler's draws a second on 16x16"
          + " phi4, on one thread";
    }
    double ours = ownDraws();
    return Text.format(
        "draws a second on 16x16, one thread: %.0f, against %.1f; %.1f times",
        ours, theirs.getAsDouble(), ours / theirs.getAsDouble());
  }
}
