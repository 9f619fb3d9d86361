package io.segfit.cli.command;

import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.EngineInfo;
import io.segfit.analysis.EngineOptions;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import io.segfit.cli.console.Console;
import io.segfit.cli.write.Details;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.View;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** {@code segfit info}. */
public final class InfoCommand implements Command {
    private record Facts(Schema<EngineInfo> schema) implements View<EngineInfo> {
        @Override
        public List<Column<EngineInfo>> tableColumns() {
            return schema.csvColumns();
        }

        @Override
        public List<String> details(EngineInfo info) {
            List<String> lines = new ArrayList<>();
            Details.addLines(lines, info, tableColumns());
            return lines.stream().map(String::strip).toList();
        }
    }

    public static String version() {
        return Objects.requireNonNullElse(InfoCommand.class.getPackage().getImplementationVersion(), "development");
    }

    @Override
    public Syntax syntax() {
        return new Syntax(
                "Show the version, the engine and the reason for any fallback.",
                null,
                new OptionTable(EngineOptions.TABLE, OutputOptions.RECORDS).with(Workers.THREADS),
                List.of("segfit info --format json"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        Schema<EngineInfo> schema = new Schema<EngineInfo>()
                .add(MAIN, "version", TEXT, info -> version())
                .add(MAIN, "engine", TEXT, info -> Text.lowerCase(info.engine()))
                .add(
                        MAIN,
                        "instruction_set",
                        TEXT,
                        info -> info.instructionSet().map(Text::lowerCase).orElse(null))
                .add(MAIN, "threads", COUNT, EngineInfo::threads)
                .add(
                        MAIN,
                        "library",
                        TEXT,
                        info -> info.library().map(Path::toString).orElse(null))
                .add(MAIN, "blas", TEXT, info -> info.blas().orElse(null))
                .add(
                        MAIN,
                        "java",
                        TEXT,
                        info -> Runtime.version() + " on " + System.getProperty("os.name") + " "
                                + System.getProperty("os.arch"))
                .add(
                        MAIN,
                        "fallback_reason",
                        TEXT,
                        info -> info.fallbackReason().orElse(null));
        try (Workers workers = new Workers(console, arguments, EngineOptions.fitter(arguments), false);
                Outputs outputs = new Outputs(console, List.of())) {
            EngineInfo info = workers.fitter().info();
            OutputOptions.open(outputs, arguments, Format.TABLE, new Facts(schema))
                    .write(info);
            outputs.commit();
        }
        return SUCCESS;
    }
}
