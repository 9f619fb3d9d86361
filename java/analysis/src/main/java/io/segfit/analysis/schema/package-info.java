/** Output fields as entries of a schema, from which every format follows. */
@NullMarked
package io.segfit.analysis.schema;

import org.jspecify.annotations.NullMarked;
