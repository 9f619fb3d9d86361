/** From the bytes of a file to named curves. */
@NullMarked
package io.segfit.cli.read;

import org.jspecify.annotations.NullMarked;
