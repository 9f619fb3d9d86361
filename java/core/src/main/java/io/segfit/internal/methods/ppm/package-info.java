/** The product partition model of Loschi, Mayrink, Cruz and Aguiar. */
@NullMarked
package io.segfit.internal.methods.ppm;

import org.jspecify.annotations.NullMarked;
