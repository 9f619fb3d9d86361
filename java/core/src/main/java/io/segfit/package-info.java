/** Models, curves, the {@link io.segfit.Fitter} that brings them together, and its results. */
@NullMarked
package io.segfit;

import org.jspecify.annotations.NullMarked;
