/** Small dense least squares at given breaks, for inference and for the reference engine. */
@NullMarked
package io.segfit.internal.linear;

import org.jspecify.annotations.NullMarked;
