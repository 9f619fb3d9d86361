/** From image files and grids of numbers to levels. */
@NullMarked
package io.segfit.cli.image;

import org.jspecify.annotations.NullMarked;
