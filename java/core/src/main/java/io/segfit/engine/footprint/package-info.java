/** Finding a tire's contact patch in a grid of levels. */
@NullMarked
package io.segfit.engine.footprint;

import org.jspecify.annotations.NullMarked;
