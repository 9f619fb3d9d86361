/** Tables in delimited text. */
@NullMarked
package io.segfit.cli.read.text;

import org.jspecify.annotations.NullMarked;
