package org.latdiff.cli;

/** The entry point. The command line is the interface; these classes are not. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with its status. */
  public static void main(String[] args) {
    System.exit(Latdiff.execute(Console.ofProcess(), args));
  }
}
