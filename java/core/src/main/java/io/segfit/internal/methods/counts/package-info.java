/** Steps in counts. */
@NullMarked
package io.segfit.internal.methods.counts;

import org.jspecify.annotations.NullMarked;
