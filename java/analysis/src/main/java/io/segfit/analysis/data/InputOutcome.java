package io.segfit.analysis.data;

/** What became of one curve of a source, which says how it was read. */
public interface InputOutcome extends Outcome {
    InputCurve input();

    @Override
    default String id() {
        return input().id();
    }

    @Override
    default Axis axis() {
        return input().axis();
    }

    @Override
    default ColumnSet columns() {
        return input().columns();
    }

    @Override
    default long dropped() {
        return input().dropped();
    }
}
