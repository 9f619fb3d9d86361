/** What is asked of an engine, and the codes that it answers with. */
@NullMarked
package io.segfit.internal.model;

import org.jspecify.annotations.NullMarked;
