package io.segfit.analysis.data;

import io.segfit.Status;
import java.util.OptionalInt;

/** Puts the library's refusal of a curve into the user's terms: the file's line, the column, and what it holds. */
public final class Refusals {
    private Refusals() {}

    /** The culprit is the point that the refusal is about, if it is about one. */
    public static Problem explain(InputCurve curve, Status status, String message, OptionalInt culprit) {
        if (culprit.isEmpty()) {
            return new Problem(Text.lowerCase(status), message);
        }
        int point = culprit.getAsInt();
        String line = curve.provenance().lineOf(point);
        String cause =
                switch (status) {
                    case BAD_WEIGHT -> badWeight(curve, point);
                    case NOT_POSITIVE -> notPositive(curve, point, message);
                    case BAD_COUNT -> badCount(curve, point, message);
                    case UNEVEN_X -> "at " + cell(curve, Role.X, curve.x(point)) + ", " + message;
                    case OUT_OF_RANGE -> "in column " + curve.columns().names().get(1) + ", " + message;
                    default -> message;
                };
        String place = line != null
                ? line + ": "
                : status == Status.UNEVEN_X ? "" : "at " + cell(curve, Role.X, curve.x(point)) + ", ";
        return new Problem(Text.lowerCase(status), place + cause);
    }

    private static String cell(InputCurve curve, Role role, Object value) {
        return curve.columns().names(role).get(0) + " = " + value;
    }

    private static String notPositive(InputCurve curve, int point, String message) {
        Role role = message.contains("an x") ? Role.X : Role.Y;
        return cell(curve, role, plain(curve.column(role)[point])) + " is not positive, and so has no logarithm";
    }

    private static String badCount(InputCurve curve, int point, String message) {
        String count = cell(curve, Role.Y, plain(curve.column(Role.Y)[point]));
        String trials =
                curve.has(Role.TRIALS) ? cell(curve, Role.TRIALS, plain(curve.column(Role.TRIALS)[point])) : null;
        if (message.contains("more successes")) {
            return count + " is more successes than "
                    + (trials != null
                            ? "the trials, " + trials
                            : "the one trial that a row has unless a column of trials is named");
        }
        return (trials != null && message.contains("trials") ? trials : count)
                + " is not a count: a whole number from 0 up to 1e15";
    }

    private static String plain(double value) {
        return String.valueOf(value).replaceFirst("\\.0$", "");
    }

    private static String badWeight(InputCurve curve, int point) {
        Role role = curve.columns().roles().stream()
                .filter(Role::weighs)
                .findFirst()
                .orElseThrow();
        // Of an exposure's several factors, the first that is not positive is to blame.
        int column = curve.columns().roles().indexOf(role);
        while (column < curve.columns().roles().lastIndexOf(role) && curve.values()[column][point] > 0) {
            column++;
        }
        double value = curve.values()[column][point];
        String term = role == Role.SE
                ? "standard error"
                : role == Role.EXPOSURE ? "exposure" : role == Role.TRIALS ? "number of trials" : "weight";
        if (value == 0 && (role == Role.EXPOSURE || role == Role.TRIALS)) {
            return cell(curve, Role.Y, plain(curve.column(Role.Y)[point])) + " cannot have been counted, since the "
                    + term + " in column " + curve.columns().names().get(column) + " is 0";
        }
        return "the " + term + " in column " + curve.columns().names().get(column) + " is " + value
                + (value > 0 ? ", which is too extreme to compute with; change its unit" : ", but must be positive");
    }
}
