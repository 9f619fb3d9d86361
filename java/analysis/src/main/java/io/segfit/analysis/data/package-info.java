/** Curves as a source hands them over, and the words for what is wrong with them. */
@NullMarked
package io.segfit.analysis.data;

import org.jspecify.annotations.NullMarked;
