/** For a caller in the same process who holds tables as columns: curves from columns, and records as columns. */
@NullMarked
package io.segfit.analysis.columns;

import org.jspecify.annotations.NullMarked;
