/** Change points that many curves share. */
@NullMarked
package io.segfit.internal.methods.together;

import org.jspecify.annotations.NullMarked;
