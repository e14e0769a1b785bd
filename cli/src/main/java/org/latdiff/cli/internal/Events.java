package org.latdiff.cli.internal;

import java.io.PrintWriter;
import org.latdiff.Warning;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * For a program that drives latdiff: each report is one line of JSON, with its settings still in
 * backticks.
 */
final class Events implements ProgressDisplay {
  private static final long NANOSECONDS_APART = 200_000_000;

  private final PrintWriter err;
  private final JsonMapper json = new JsonMapper();
  private long last = System.nanoTime() - NANOSECONDS_APART;

  Events(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void advance(String task, long done, long total) {
    if (done == total || System.nanoTime() - last >= NANOSECONDS_APART) {
      last = System.nanoTime();
      err.println(event("progress", task).put("done", done).put("total", total));
    }
  }

  void note(String line) {
    err.println(event("note", line));
  }

  void warn(Warning warning) {
    err.println(
        event("warning", warning.text())
            .put("code", warning.code())
            .put("doubt", warning.isDoubt()));
  }

  void fail(String line) {
    err.println(event("failure", line));
  }

  private ObjectNode event(String kind, String text) {
    return json.createObjectNode().put("latdiff", kind).put("text", text);
  }

  @Override
  public void stop() {
    // Every event is a whole line.
  }
}
