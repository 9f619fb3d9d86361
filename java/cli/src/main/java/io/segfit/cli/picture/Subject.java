package io.segfit.cli.picture;

import io.segfit.Profile;
import io.segfit.cli.input.NamedCurve;
import io.segfit.cli.output.Fields;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A record, and what else there is to draw of it.
 *
 * @param profiles asked for only if they are shown; null if there are none, empty if they would take too long
 */
public record Subject(
        Fields record,
        NamedCurve curve,
        @Nullable Supplier<List<Profile>> profiles,
        @Nullable Snapshot snapshot) {}
