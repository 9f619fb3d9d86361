/** What every format gives: a table of typed cells, in blocks of rows. */
@NullMarked
package io.segfit.cli.read.table;

import org.jspecify.annotations.NullMarked;
