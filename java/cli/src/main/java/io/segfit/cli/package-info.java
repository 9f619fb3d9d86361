/** The commands and their options. */
@NullMarked
package io.segfit.cli;

import org.jspecify.annotations.NullMarked;
