/** The native engine: loads the kernels, stages their memory and spreads their calls. */
@NullMarked
package io.segfit.internal.ffi;

import org.jspecify.annotations.NullMarked;
