/** What the engines have in common: their input, their output and their threads. */
@NullMarked
package io.segfit.engine;

import org.jspecify.annotations.NullMarked;
