/** One distribution of change times for many series, after Joseph and Wolfson (1993). */
@NullMarked
package io.segfit.internal.methods.panel;

import org.jspecify.annotations.NullMarked;
