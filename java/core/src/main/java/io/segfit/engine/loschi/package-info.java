/** The product partition model of Loschi, Mayrink, Cruz and Aguiar. */
@NullMarked
package io.segfit.engine.loschi;

import org.jspecify.annotations.NullMarked;
