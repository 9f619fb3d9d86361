package io.segfit.internal.concurrent;

import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;

/**
 * Acts on an interrupt of a thread that is busy in native code, and so cannot look for one. Java has the interrupting
 * thread close the channel that its target is using, and this poses as that channel. It needs no thread to keep watch.
 * A thread has one such channel, so if a listener uses a real one, a later interrupt is left for the next call to see.
 */
final class InterruptHook extends AbstractInterruptibleChannel {
    private final Runnable action;

    private InterruptHook(Runnable action) {
        this.action = action;
    }

    /** Does the work, which must not throw. The action may be run more than once, and by any thread. */
    static void during(Runnable work, Runnable action) {
        InterruptHook hook = new InterruptHook(action);
        hook.begin();
        work.run();
        try {
            hook.end(true);
        } catch (AsynchronousCloseException e) {
            // The interrupting thread may not have come to it yet.
            action.run();
        }
    }

    @Override
    protected void implCloseChannel() {
        action.run();
    }
}
