/** Timings, against the peers and within segfit. */
@NullMarked
package io.segfit.bench;

import org.jspecify.annotations.NullMarked;
