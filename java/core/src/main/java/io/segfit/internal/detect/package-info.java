/** The choice of how many changes a curve has, and of their shape. */
@NullMarked
package io.segfit.internal.detect;

import org.jspecify.annotations.NullMarked;
