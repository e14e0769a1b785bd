package org.latdiff.cli.internal;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Standard output or standard error. A PrintWriter hides why a write failed, and this keeps it. */
final class Outlet extends FilterWriter {
  private final String name;
  private volatile @Nullable IOException failure;

  Outlet(String name, Writer writer) {
    super(writer);
    this.name = name;
  }

  /** Writes through this, and flushes each line. */
  PrintWriter printer() {
    return new PrintWriter(this, true);
  }

  /** What to tell the user, if anything was lost. */
  Optional<String> loss() {
    return Optional.ofNullable(failure)
        .map(
            e ->
                "cannot write "
                    + name
                    + ": "
                    + e.getMessage()
                    + "; mend that and give the same command again");
  }

  @Override
  public void write(int character) {
    write(String.valueOf((char) character), 0, 1);
  }

  @Override
  public void write(char[] text, int from, int length) {
    write(new String(text, from, length), 0, length);
  }

  @Override
  public void write(String text, int from, int length) {
    try {
      out.write(text, from, length);
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      failure = e;
    }
  }
}
