/** The bytes of the input: files, streams, archives, compression and encodings. */
@NullMarked
package io.segfit.cli.read.source;

import org.jspecify.annotations.NullMarked;
