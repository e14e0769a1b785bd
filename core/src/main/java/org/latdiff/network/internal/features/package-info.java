/** The fixed first stages of networks: what each sees of a field. */
@NullMarked
package org.latdiff.network.internal.features;

import org.jspecify.annotations.NullMarked;
