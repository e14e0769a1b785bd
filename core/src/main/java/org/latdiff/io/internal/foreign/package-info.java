/**
 * Fields that other programs wrote: .npy, .npz and HDF5 files, their layouts and their conventions.
 */
@NullMarked
package org.latdiff.io.internal.foreign;

import org.jspecify.annotations.NullMarked;
