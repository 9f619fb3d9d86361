package io.segfit.cli.plot;

import io.segfit.Family;
import io.segfit.Log;
import io.segfit.Model;

/** How a model's points scatter about its curve, where counts are drawn as shares or rates. */
enum Scatter {
    ADDED("Residuals"),
    MULTIPLIED("Residuals of log y"),
    RATES("Pearson residuals"),
    SHARES("Pearson residuals");

    final String residualsTitle;

    Scatter(String residualsTitle) {
        this.residualsTitle = residualsTitle;
    }

    static Scatter of(Model model) {
        if (model.log() == Log.Y || model.log() == Log.XY) {
            return MULTIPLIED;
        }
        return model.family() == Family.POISSON ? RATES : model.family() == Family.BINOMIAL ? SHARES : ADDED;
    }

    boolean isOfCounts() {
        return this == RATES || this == SHARES;
    }

    /** Of a point with this weight, exposure or number of trials. */
    double deviation(double variance, double fitted, double weight) {
        return Math.sqrt((this == RATES ? fitted : this == SHARES ? fitted * (1 - fitted) : variance) / weight);
    }

    /** The value that lies so far from the curve, on the scale of the deviation. */
    double away(double fitted, double distance) {
        return switch (this) {
            case ADDED -> fitted + distance;
            case MULTIPLIED -> fitted * Math.exp(distance);
            case RATES -> Math.max(fitted + distance, 0);
            case SHARES -> Math.min(Math.max(fitted + distance, 0), 1);
        };
    }

    /** The inverse of {@link #away}. */
    double distance(double fitted, double y) {
        return this == MULTIPLIED ? Math.log(y / fitted) : y - fitted;
    }

    /** A value once this much is added on the scale that the segments describe. */
    double shifted(double value, double effect) {
        return switch (this) {
            case ADDED -> value + effect;
            case MULTIPLIED, RATES -> value * Math.exp(effect);
            case SHARES -> value / (value + (1 - value) * Math.exp(-effect));
        };
    }
}
