/** The batch as a whole: keys, limits, the table of segments and the summary. */
@NullMarked
package io.segfit.analysis.batch;

import org.jspecify.annotations.NullMarked;
