/**
 * The settings of every step, as typed keys. Each is also a flag of the command line and, for a
 * run, a key of a settings file.
 */
@NullMarked
package org.latdiff.settings;

import org.jspecify.annotations.NullMarked;
