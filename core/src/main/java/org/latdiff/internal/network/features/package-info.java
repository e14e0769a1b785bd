/** The fixed first stages of networks: what each sees of a field. */
@NullMarked
package org.latdiff.internal.network.features;

import org.jspecify.annotations.NullMarked;
