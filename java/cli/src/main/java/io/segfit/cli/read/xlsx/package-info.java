/** Tables in xlsx workbooks. */
@NullMarked
package io.segfit.cli.read.xlsx;

import org.jspecify.annotations.NullMarked;
