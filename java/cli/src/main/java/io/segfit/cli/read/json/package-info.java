/** Tables in JSON. */
@NullMarked
package io.segfit.cli.read.json;

import org.jspecify.annotations.NullMarked;
