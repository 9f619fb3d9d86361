/** The byte form that all stored values share. */
@NullMarked
package io.segfit.internal.store;

import org.jspecify.annotations.NullMarked;
