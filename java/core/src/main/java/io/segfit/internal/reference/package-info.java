/** The exhaustive engine in plain Java, written to be read and to judge the other. */
@NullMarked
package io.segfit.internal.reference;

import org.jspecify.annotations.NullMarked;
