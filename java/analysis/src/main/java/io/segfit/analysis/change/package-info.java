/** Which changes are reported. */
@NullMarked
package io.segfit.analysis.change;

import org.jspecify.annotations.NullMarked;
