package io.segfit.internal.methods.footprint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The smallest convex polygon around some points. It spans a tread's grooves, and so gives the patch's outline. */
record Hull(List<Point> corners) {
    record Point(double x, double y) {
        double dot(Point other) {
            return x * other.x + y * other.y;
        }

        static Point towards(double angle) {
            return new Point(Math.cos(angle), Math.sin(angle));
        }
    }

    /** The stretch of an axis that a shape covers. */
    record Span(double from, double to) {
        double length() {
            return to - from;
        }

        double middle() {
            return (from + to) / 2;
        }
    }

    /** By Andrew's monotone chain. */
    static Hull around(Stream<Point> points) {
        List<Point> sorted = points.sorted(Comparator.comparingDouble(Point::y).thenComparingDouble(Point::x))
                .toList();
        List<Point> corners = new ArrayList<>();
        for (int side = 0; side < 2; side++) {
            int start = corners.size();
            for (int i = 0; i < sorted.size(); i++) {
                Point next = sorted.get(side == 0 ? i : sorted.size() - 1 - i);
                for (int n = corners.size();
                        n >= start + 2 && twiceArea(corners.get(n - 2), corners.get(n - 1), next) <= 0;
                        n--) {
                    corners.remove(n - 1);
                }
                corners.add(next);
            }
            if (corners.size() > 1) {
                corners.remove(corners.size() - 1);
            }
        }
        return new Hull(corners);
    }

    static Hull of(List<Hull> parts) {
        return around(parts.stream().flatMap(part -> part.corners.stream()));
    }

    Hull scaled(double x, double y) {
        return new Hull(corners.stream().map(p -> new Point(p.x * x, p.y * y)).toList());
    }

    Span along(Point axis) {
        double from = Double.POSITIVE_INFINITY;
        double to = Double.NEGATIVE_INFINITY;
        for (Point corner : corners) {
            from = Math.min(from, corner.dot(axis));
            to = Math.max(to, corner.dot(axis));
        }
        return new Span(from, to);
    }

    /** The area of the part that lies within a span of an axis of unit length. */
    double areaWithin(Point axis, Span span) {
        Point normal = new Point(axis.y, -axis.x);
        double area = 0;
        for (int i = 0; i < corners.size(); i++) {
            Point a = corners.get(i);
            Point b = corners.get((i + 1) % corners.size());
            double from = Math.max(span.from, Math.min(span.to, a.dot(axis)));
            double to = Math.max(span.from, Math.min(span.to, b.dot(axis)));
            if (from != to) {
                double share = ((from + to) / 2 - a.dot(axis)) / (b.dot(axis) - a.dot(axis));
                area += (to - from) * (a.dot(normal) + share * (b.dot(normal) - a.dot(normal)));
            }
        }
        return area;
    }

    double area() {
        Point axis = new Point(1, 0);
        return areaWithin(axis, along(axis));
    }

    private static double twiceArea(Point a, Point b, Point c) {
        return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    }
}
