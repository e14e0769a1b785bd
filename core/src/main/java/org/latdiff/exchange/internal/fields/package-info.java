/**
 * Fields that other programs wrote: .npy, .npz and HDF5 files, their layouts and their conventions.
 */
@NullMarked
package org.latdiff.exchange.internal.fields;

import org.jspecify.annotations.NullMarked;
