/**
 * Finds the datasets of an HDF5 file and the bytes of their chunks, on top of jHDF's parsers and
 * filters.
 *
 * <p>jHDF's own {@code HdfFile} will not do. As of 0.13 it misplaces chunks where the largest shape
 * differs from the shape, skips Fletcher checksums and filter masks, stops at a chunk that was
 * never written, misreads named types, fails on a very large group, and gives up a whole group for
 * one dataset that it cannot parse.
 */
@NullMarked
package org.latdiff.exchange.internal.hdf5;

import org.jspecify.annotations.NullMarked;
