/** Figures and tables: what they show, and their files. */
@NullMarked
package org.latdiff.cli.internal.figure;

import org.jspecify.annotations.NullMarked;
