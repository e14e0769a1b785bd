package org.latdiff.io.internal.series;

/** What parts a number's whole from its fraction. */
public enum DecimalMark {
  POINT,
  COMMA
}
