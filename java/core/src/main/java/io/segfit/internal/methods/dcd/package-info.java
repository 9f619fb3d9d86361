/** Difference-based detection, after Park, Park and Lee (2019). */
@NullMarked
package io.segfit.internal.methods.dcd;

import org.jspecify.annotations.NullMarked;
