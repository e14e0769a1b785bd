/** Filling in the settings that a user left out. */
@NullMarked
package org.latdiff.settings.internal;

import org.jspecify.annotations.NullMarked;
