package org.latdiff.cli.internal;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code latdiff completion}. */
@Command(
    name = "completion",
    description = "Print shell completion for bash or zsh: source <(latdiff completion).")
final class CompletionCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    latdiff.console().out().print(AutoComplete.bash("latdiff", spec.root().commandLine()));
  }
}
