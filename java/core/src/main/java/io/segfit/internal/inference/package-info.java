/** The arithmetic behind intervals, tests and checks. */
@NullMarked
package io.segfit.internal.inference;

import org.jspecify.annotations.NullMarked;
