/** The choice of engine, and the threads and limits that it runs under. */
@NullMarked
package io.segfit.internal.engine;

import org.jspecify.annotations.NullMarked;
