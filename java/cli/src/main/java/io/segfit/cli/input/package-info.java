/** From the bytes of a file to named curves. */
@NullMarked
package io.segfit.cli.input;

import org.jspecify.annotations.NullMarked;
