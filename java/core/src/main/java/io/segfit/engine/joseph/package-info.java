/** One law of change times for many series, after Joseph and Wolfson (1993). */
@NullMarked
package io.segfit.engine.joseph;

import org.jspecify.annotations.NullMarked;
