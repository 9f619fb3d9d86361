/** Which columns and rows of a table make a curve. */
@NullMarked
package io.segfit.cli.read.layout;

import org.jspecify.annotations.NullMarked;
