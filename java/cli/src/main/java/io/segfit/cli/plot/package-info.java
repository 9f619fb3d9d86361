/** Drawings of records: SVG plots, and HTML reports that need no network. */
@NullMarked
package io.segfit.cli.plot;

import org.jspecify.annotations.NullMarked;
