/** From records to tables, CSV and JSON, and to where they go. */
@NullMarked
package io.segfit.cli.write;

import org.jspecify.annotations.NullMarked;
