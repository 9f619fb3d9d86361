/** Seasons, factors, and the span that a change in percent is for. */
@NullMarked
package io.segfit.analysis.terms;

import org.jspecify.annotations.NullMarked;
