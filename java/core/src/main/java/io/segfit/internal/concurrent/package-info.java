/** Task groups, the ordered pipeline behind a stream, and deadlines. */
@NullMarked
package io.segfit.internal.concurrent;

import org.jspecify.annotations.NullMarked;
