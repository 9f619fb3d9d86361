package io.segfit.cli.python;

import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.PanelAnalysis;
import io.segfit.analysis.PanelResult;
import io.segfit.analysis.PanelSchema;
import io.segfit.analysis.batch.KeyColumns;
import io.segfit.analysis.columns.ColumnCurves;
import io.segfit.analysis.columns.Job;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.plot.Pictures;
import io.segfit.cli.read.layout.Asides;
import io.segfit.cli.write.PanelView;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Python's {@code panel}. */
public record Panels(Call call) {
    /** On the call's columns. */
    public Job<Answer<PanelResult>> run(int width, String types, ByteBuffer... buffers) {
        return new Job<>(false, () -> answer(call.curves(width, types, buffers, true)));
    }

    private Answer<PanelResult> answer(ColumnCurves curves) {
        List<String> notes = new ArrayList<>();
        PanelAnalysis analysis = new PanelAnalysis(call.arguments, notes::add);
        List<InputCurve> series = Asides.withoutTotals(curves, notes::add);
        PanelResult panel;
        try (Fitter fitter = call.fitter(Fitter.builder().engine(Engine.REFERENCE))) {
            panel = analysis.run(fitter, "panel", curves.axis(), series);
        }
        UsageException.require(panel.isOk(), String.valueOf(panel.message()));
        Answer<PanelResult> answer =
                new Answer<>(new PanelView(PanelSchema.panel()), List.of(panel), curves.axis(), call.threads, true);
        notes.forEach(answer::warn);
        panel.warnings().forEach(warning -> answer.warn(warning + ": " + PanelAnalysis.advice(warning)));
        return answer.with(
                        "series",
                        () -> answer.table(
                                KeyColumns.add(
                                        PanelSchema.series(),
                                        ColumnOptions.keys(call.arguments),
                                        one -> one.input().provenance().keys()),
                                panel.series()))
                .with("_svg", () -> Pictures.svgOf(panel));
    }
}
