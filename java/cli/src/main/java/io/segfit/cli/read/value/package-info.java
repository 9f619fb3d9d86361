/** How a table's cells spell numbers and dates, as its first rows show. */
@NullMarked
package io.segfit.cli.read.value;

import org.jspecify.annotations.NullMarked;
