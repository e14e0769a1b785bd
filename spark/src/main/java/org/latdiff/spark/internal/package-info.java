/** latdiff's jobs as Spark tasks. */
@NullMarked
package org.latdiff.spark.internal;

import org.jspecify.annotations.NullMarked;
