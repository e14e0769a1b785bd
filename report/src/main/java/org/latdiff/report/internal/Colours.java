package org.latdiff.report.internal;

import java.util.ArrayList;
import java.util.List;

/** A colour for each ensemble and each way to read it, which it keeps on the whole page. */
public final class Colours {
  private final List<String> labels = new ArrayList<>();

  /** That of a chain, or of reweighted draws. */
  int of(String label) {
    if (!labels.contains(label)) {
      labels.add(label);
    }
    return labels.indexOf(label);
  }

  /** That of draws without their weights. */
  int raw(String label) {
    return of(label + ", raw");
  }
}
