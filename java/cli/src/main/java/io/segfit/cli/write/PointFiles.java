package io.segfit.cli.write;

import io.segfit.Fit;
import io.segfit.Profile;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Role;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The CSV files with a row for each point: fitted values, and likelihood profiles. */
public final class PointFiles {
    private final @Nullable CsvRows fitted;
    private final @Nullable CsvRows profiles;

    public PointFiles(Outputs outputs, @Nullable Path fittedFile, @Nullable Path profileFile) {
        fitted = CsvRows.open(outputs, fittedFile, "id", "x", "y", "fitted", "residual", "segment");
        profiles = CsvRows.open(outputs, profileFile, "id", "change_point", "break", "position", "log_likelihood");
    }

    public void write(InputCurve read, Fit fit, @Nullable List<Profile> found) {
        if (fitted != null) {
            double[] values = fit.fittedValues(read.curve());
            double[] y = read.column(Role.Y);
            double[] keys = read.keys();
            for (int i = 0; i < values.length; i++) {
                fitted.write(read.id(), read.x(i), y[i], values[i], y[i] - values[i], fit.segmentAt(keys[i]) + 1);
            }
        }
        if (profiles != null && found != null) {
            int changePoint = 0;
            for (Profile one : found) {
                changePoint++;
                int[] breaks = one.breaks();
                double[] positions = one.positions();
                double[] logLikelihoods = one.logLikelihoods();
                for (int i = 0; i < breaks.length; i++) {
                    profiles.write(
                            read.id(), changePoint, breaks[i], read.axis().position(positions[i]), logLikelihoods[i]);
                }
            }
        }
    }
}
