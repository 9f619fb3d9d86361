/** The way in: the curves of some files, whatever their formats. */
@NullMarked
package io.segfit.cli.read;

import org.jspecify.annotations.NullMarked;
