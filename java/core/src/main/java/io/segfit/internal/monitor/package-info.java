/** Finds changes as the points arrive, in constant time and memory. */
@NullMarked
package io.segfit.internal.monitor;

import org.jspecify.annotations.NullMarked;
