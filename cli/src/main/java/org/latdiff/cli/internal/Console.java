package org.latdiff.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import org.latdiff.Warning;
import org.latdiff.report.internal.Commands;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.Workflow;

/** Results go to standard output; progress, notes and warnings to standard error. */
public final class Console implements Listener {
  private final PrintWriter out;
  private final PrintWriter err;
  private final ProgressDisplay progress;

  /** With progress bars if {@code columns}, the width of the terminal, is above zero. */
  public Console(PrintWriter out, PrintWriter err, int columns) {
    this(
        out,
        err,
        columns > 0 ? new ProgressBars(err, columns) : new ProgressLines(err, System::nanoTime));
  }

  private Console(PrintWriter out, PrintWriter err, ProgressDisplay progress) {
    this.out = out;
    this.err = err;
    this.progress = progress;
  }

  /** For work that no user is watching. */
  public static Console silent() {
    return new Console(
        new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()), 0);
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  public static Console ofProcess() {
    if (Boolean.getBoolean("latdiff.events")) {
      PrintWriter err = writer(System.err);
      return new Console(writer(System.out), err, new Events(err));
    }
    return new Console(
        writer(System.out), writer(standardError()), Integer.getInteger("latdiff.columns", 0));
  }

  /**
   * The launcher sends descriptor 2 through a filter, to drop the JVM's notice about the Vector
   * API. It hands us the real one under another number, which keeps our lines in order with
   * standard output.
   */
  private static OutputStream standardError() {
    Integer number = Integer.getInteger("latdiff.stderr");
    if (number == null) {
      return System.err;
    }
    try {
      Constructor<FileDescriptor> constructor =
          FileDescriptor.class.getDeclaredConstructor(int.class);
      constructor.setAccessible(true);
      return new FileOutputStream(constructor.newInstance(number));
    } catch (ReflectiveOperationException | RuntimeException e) {
      return System.err;
    }
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }

  PrintWriter out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  /** How results spell settings. A program that reads events spells them in its own way. */
  Workflow.Wording wording() {
    return progress instanceof Events ? text -> text : Commands::withFlags;
  }

  @Override
  public void advance(String task, long done, long total) {
    progress.advance(task, done, total);
  }

  void print(String results) {
    out.print(results);
    flush();
  }

  @Override
  public void note(String line) {
    if (progress instanceof Events events) {
      events.note(line);
      return;
    }
    progress.stop();
    err.println(Commands.withFlags(line).replaceAll("\\R", " "));
  }

  @Override
  public void warn(Warning warning) {
    if (progress instanceof Events events) {
      events.warn(warning);
    } else {
      note("warning: " + warning.text());
    }
  }

  int fail(String line, int status) {
    if (progress instanceof Events events) {
      events.fail(line);
    } else {
      note("latdiff: " + line);
    }
    return status;
  }

  void flush() {
    progress.stop();
    out.flush();
    err.flush();
  }
}
