package org.latdiff.exchange.internal.gauge;

/** All that a file says before its links are read. */
record Header(String format, Storage storage, Claims claims, Order order) {
  /** Our number of the link that a file has after so many others. */
  @FunctionalInterface
  interface Order {
    int link(Storage storage, int count);
  }
}
