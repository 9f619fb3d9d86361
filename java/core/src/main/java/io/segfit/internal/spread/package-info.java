/** Sums up any number of values in bounded memory, in parts that can be merged. */
@NullMarked
package io.segfit.internal.spread;

import org.jspecify.annotations.NullMarked;
