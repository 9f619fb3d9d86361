/** The standard streams, and what the user is told while a command runs. */
@NullMarked
package io.segfit.cli.console;

import org.jspecify.annotations.NullMarked;
