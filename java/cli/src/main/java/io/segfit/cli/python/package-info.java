/** What the Python package calls: the commands, on columns in memory, with results that are made when asked for. */
@NullMarked
package io.segfit.cli.python;

import org.jspecify.annotations.NullMarked;
