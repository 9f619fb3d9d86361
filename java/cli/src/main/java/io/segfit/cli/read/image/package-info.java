/** From image files and grids of numbers to levels. */
@NullMarked
package io.segfit.cli.read.image;

import org.jspecify.annotations.NullMarked;
