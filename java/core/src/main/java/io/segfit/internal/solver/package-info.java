/** What every engine takes and gives: a job, and the packed fits. */
@NullMarked
package io.segfit.internal.solver;

import org.jspecify.annotations.NullMarked;
