/** The commands: each joins a source, an analysis and the outputs. */
@NullMarked
package io.segfit.cli.command;

import org.jspecify.annotations.NullMarked;
