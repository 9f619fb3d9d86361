/** What is asked for: as the caller gave it, and as the engines read it. Also the codes that they answer with. */
@NullMarked
package io.segfit.internal.model;

import org.jspecify.annotations.NullMarked;
