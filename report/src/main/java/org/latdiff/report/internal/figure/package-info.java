/** Figures and tables: what they show, and their files. */
@NullMarked
package org.latdiff.report.internal.figure;

import org.jspecify.annotations.NullMarked;
