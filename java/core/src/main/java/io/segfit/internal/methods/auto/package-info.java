/** The explanations among which the automatic detector chooses, what each costs to state, and how each is found. */
@NullMarked
package io.segfit.internal.methods.auto;

import org.jspecify.annotations.NullMarked;
