/** The exhaustive engine in plain Java, written to be read and to judge the other. */
@NullMarked
package io.segfit.engine.reference;

import org.jspecify.annotations.NullMarked;
