/** Named options and curves in, typed results out. The command line and Spark are adapters over it. */
@NullMarked
package io.segfit.analysis;

import org.jspecify.annotations.NullMarked;
