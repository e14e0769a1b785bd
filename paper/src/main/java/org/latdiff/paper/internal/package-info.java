/** The tables and figures of arXiv:2510.26081, made again within a budget. */
@NullMarked
package org.latdiff.paper.internal;

import org.jspecify.annotations.NullMarked;
