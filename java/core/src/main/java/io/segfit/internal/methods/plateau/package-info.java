/** Rogers' two estimators of a line that levels off. They are cheap, and the same under every engine. */
@NullMarked
package io.segfit.internal.methods.plateau;

import org.jspecify.annotations.NullMarked;
