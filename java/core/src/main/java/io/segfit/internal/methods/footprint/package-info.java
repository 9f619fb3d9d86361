/** Finding a tire's contact patch in a grid of levels, and measuring it. */
@NullMarked
package io.segfit.internal.methods.footprint;

import org.jspecify.annotations.NullMarked;
