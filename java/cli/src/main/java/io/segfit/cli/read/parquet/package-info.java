/** Tables in Parquet files. */
@NullMarked
package io.segfit.cli.read.parquet;

import org.jspecify.annotations.NullMarked;
