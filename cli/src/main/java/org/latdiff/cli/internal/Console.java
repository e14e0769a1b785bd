package org.latdiff.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.latdiff.Warning;
import org.latdiff.report.internal.Commands;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.Workflow;

/** Results go to standard output; progress, notes and warnings to standard error. */
public final class Console implements Listener {
  private final List<Outlet> outlets;
  private final PrintWriter out;
  private final PrintWriter err;
  private final ProgressDisplay progress;

  /** With progress bars if {@code columns}, the width of the terminal, is above zero. */
  public Console(Writer out, Writer err, int columns) {
    this(
        out,
        err,
        to ->
            columns > 0 ? new ProgressBars(to, columns) : new ProgressLines(to, System::nanoTime));
  }

  private Console(Writer out, Writer err, Function<PrintWriter, ProgressDisplay> display) {
    this.outlets = List.of(new Outlet("standard output", out), new Outlet("standard error", err));
    this.out = outlets.get(0).printer();
    this.err = outlets.get(1).printer();
    this.progress = display.apply(this.err);
  }

  /** For work that no user is watching. */
  public static Console silent() {
    return new Console(Writer.nullWriter(), Writer.nullWriter(), 0);
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  public static Console ofProcess() {
    // System.out would swallow a failed write.
    Writer out = writer(FileDescriptor.out);
    Writer err = writer(standardError());
    return Boolean.getBoolean("latdiff.events")
        ? new Console(out, err, Events::new)
        : new Console(out, err, Integer.getInteger("latdiff.columns", 0));
  }

  /**
   * The launcher sends descriptor 2 through a filter, to drop the JVM's notice about the Vector
   * API. It hands us the real one under another number, which keeps our lines in order with
   * standard output.
   */
  private static FileDescriptor standardError() {
    Integer number = Integer.getInteger("latdiff.stderr");
    if (number == null) {
      return FileDescriptor.err;
    }
    try {
      Constructor<FileDescriptor> constructor =
          FileDescriptor.class.getDeclaredConstructor(int.class);
      constructor.setAccessible(true);
      return constructor.newInstance(number);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return FileDescriptor.err;
    }
  }

  private static Writer writer(FileDescriptor descriptor) {
    return new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8);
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

  /** Flushes, and tells of anything that could not be written. */
  Optional<String> loss() {
    flush();
    return outlets.stream().flatMap(outlet -> outlet.loss().stream()).findFirst();
  }
}
