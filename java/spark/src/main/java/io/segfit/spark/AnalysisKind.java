package io.segfit.spark;

import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.DetectOptions;
import io.segfit.analysis.EngineOptions;
import io.segfit.analysis.FitOptions;
import io.segfit.analysis.PanelAnalysis;
import io.segfit.analysis.PanelSchema;
import io.segfit.analysis.batch.BatchOptions;
import io.segfit.analysis.batch.BatchTables;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Condition;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What can be asked of the curves. The options and the fields are those of the analysis layer. */
enum AnalysisKind {
    FIT,
    DETECT,
    PANEL;

    /** From code, which gets one table at a time. The job has an option for each instead. */
    static final Option<Table> TABLE =
            Option.choice("table", Table.class, "What the result holds.").orElse("records");

    /**
     * A command with its options.
     *
     * @param batch null for a panel
     * @param betweenPoints whether a position in a result may lie between those of the curve
     */
    record Work(
            Schema<? extends Outcome> schema,
            @Nullable BatchTables batch,
            Fitter.Builder fitter,
            BiFunction<Fitter, List<InputCurve>, List<? extends Outcome>> results,
            boolean betweenPoints) {}

    /** Those of the command line, but for its files. The condition says that a summary is wanted. */
    OptionTable options(Condition summary) {
        OptionTable table = new OptionTable(
                ColumnOptions.BASIC,
                switch (this) {
                    case FIT ->
                        new OptionTable(FitOptions.COLUMNS, FitOptions.TABLE, EngineOptions.TABLE)
                                .with(FitOptions.BREAKS);
                    case DETECT -> DetectOptions.TABLE;
                    case PANEL -> PanelAnalysis.OPTIONS;
                });
        if (isForEachCurve()) {
            table = new OptionTable(table, BatchOptions.ofKeys(summary)).with(BatchOptions.LIMIT);
        }
        for (Option<?> option : table.options()) {
            // Nobody would see an executor fall back, so it must not.
            if (option.name().equals(EngineOptions.ENGINE.name())) {
                table.add(option.orElse("native"));
            }
        }
        return table;
    }

    /** Those that code gives. */
    OptionTable options() {
        OptionTable table = options(TABLE.is(Table.SUMMARY));
        return isForEachCurve() ? table.with(TABLE) : table;
    }

    Work work(Arguments arguments, ColumnSet columns) {
        return switch (this) {
            case FIT -> eachCurve(Analysis.fit(arguments), arguments, columns);
            case DETECT -> eachCurve(Analysis.detect(arguments), arguments, columns);
            case PANEL -> {
                PanelAnalysis analysis = new PanelAnalysis(arguments, LoggerFactory.getLogger("io.segfit")::warn);
                yield new Work(
                        PanelSchema.panel(),
                        null,
                        Fitter.builder().engine(Engine.REFERENCE),
                        (fitter, series) -> List.of(analysis.run(fitter, "panel", columns.axis(), series)),
                        false);
            }
        };
    }

    /** Otherwise there is one result for all the curves together. */
    boolean isForEachCurve() {
        return this != PANEL;
    }

    private static Work eachCurve(Analysis analysis, Arguments arguments, ColumnSet columns) {
        BatchTables batch = new BatchTables(analysis, arguments, analysis.schema(columns.names(Role.COVARIATES)));
        return new Work(
                batch.records(),
                batch,
                analysis.fitter(),
                (fitter, curves) -> {
                    List<Outcome> results = new ArrayList<>(curves.size());
                    analysis.run(fitter, curves, results::add);
                    return results;
                },
                analysis.placesBetweenPoints());
    }
}
