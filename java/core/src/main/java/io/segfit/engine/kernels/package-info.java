/** The native engine: loads the kernels, stages their memory and spreads their calls. */
@NullMarked
package io.segfit.engine.kernels;

import org.jspecify.annotations.NullMarked;
