package io.segfit.internal.methods.auto;

/** The sine and cosine of an angle that grows with x. Across equal gaps it only turns, which is far quicker. */
final class Rotor {
    /** The square of an angle under this is lost to rounding. */
    private static final double SLIGHT = 1e-8;

    private final double speed;
    private double place;
    private double turn;
    private double turnSine;
    private double turnCosine = 1;
    private double sines;
    private double cosines;
    double sine;
    double cosine = 1;

    Rotor(double frequency, double origin) {
        speed = 2 * Math.PI * frequency;
        place = origin;
    }

    void moveTo(double x) {
        double angle = speed * (x - place);
        place = x;
        if (Math.abs(angle - turn) > SLIGHT) {
            turn = angle;
            turnSine = Math.sin(angle);
            turnCosine = Math.cos(angle);
        }
        double s = turnSine + turnCosine * (angle - turn);
        double c = turnCosine - turnSine * (angle - turn);
        double turned = sine * c + cosine * s;
        cosine = cosine * c - sine * s;
        sine = turned;
    }

    /** Moves to a point, and adds its value to the Fourier sums. */
    void gather(double x, double value) {
        moveTo(x);
        sines += value * sine;
        cosines += value * cosine;
    }

    double power() {
        return sines * sines + cosines * cosines;
    }
}
