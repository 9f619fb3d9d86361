/** Options as entries of a table, from which parsing, checks and help follow. */
@NullMarked
package io.segfit.analysis.option;

import org.jspecify.annotations.NullMarked;
