/** Finding a tire's contact patch in a grid of levels. */
@NullMarked
package io.segfit.internal.methods.footprint;

import org.jspecify.annotations.NullMarked;
