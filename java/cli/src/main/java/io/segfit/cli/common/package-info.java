/** What reading and writing both need: errors, text and time. */
@NullMarked
package io.segfit.cli.common;

import org.jspecify.annotations.NullMarked;
