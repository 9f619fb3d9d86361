/** Views of the caller's points, sorted and screened for the engines. */
@NullMarked
package io.segfit.internal.curve;

import org.jspecify.annotations.NullMarked;
