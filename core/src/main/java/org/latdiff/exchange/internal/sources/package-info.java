/**
 * Which of the given files hold fields, and which chain each belongs to. Every file is either used
 * or named to the user.
 */
@NullMarked
package org.latdiff.exchange.internal.sources;

import org.jspecify.annotations.NullMarked;
