/** Difference-based detection, after Park, Park and Lee (2019). */
@NullMarked
package io.segfit.engine.park;

import org.jspecify.annotations.NullMarked;
