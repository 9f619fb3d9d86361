/** What lets a detector allow for spikes and correlated noise. */
@NullMarked
package io.segfit.internal.methods.auto;

import org.jspecify.annotations.NullMarked;
