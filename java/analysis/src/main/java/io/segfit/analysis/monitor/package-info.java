/** The options and the records of watching series as their points arrive. */
@NullMarked
package io.segfit.analysis.monitor;

import org.jspecify.annotations.NullMarked;
