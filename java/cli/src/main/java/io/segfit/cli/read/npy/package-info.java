/** Tables in NumPy's arrays. */
@NullMarked
package io.segfit.cli.read.npy;

import org.jspecify.annotations.NullMarked;
