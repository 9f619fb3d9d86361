package io.segfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.segfit.Method;
import io.segfit.Warning;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import java.util.EnumSet;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionTableTest {
    private static final OptionTable TABLE = new OptionTable(FitOptions.COLUMNS, FitOptions.TABLE, EngineOptions.TABLE);

    @Test
    void valuesHaveTheirTypesAndDefaults() {
        Arguments arguments = TABLE.parse(Map.of("method", "BAYES", "test", "false", "level", "0.9"), "");
        assertThat(arguments.get(FitOptions.METHOD)).isEqualTo(Method.BAYES);
        assertThat(arguments.get(InferenceOptions.LEVEL)).isEqualTo(0.9);
        assertThat(arguments.get(InferenceOptions.REPLICATES)).isEqualTo(999);
        assertThat(arguments.has(InferenceOptions.REPLICATES)).isFalse();
        assertThat(arguments.has(InferenceOptions.TEST)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            level=0.9 | --level needs --intervals, or --method bayes, or --standard-errors, or --predict, or --log y, or --family poisson
            level=high | --level: give a number, not 'high'
            test=maybe | --test: give true or false, not 'maybe'
            time-limit=1 verify=true | --time-limit cannot go with --verify
            intervals=profile method=mmp | --intervals profile needs --method ml or quandt: with this method, try bootstrap intervals
            intervals=block replicates=9 | --replicates 9 is too few for --level 0.95
            """)
    void aRefusalNamesTheOptionsAsTheyAreTyped(String options, String message) {
        Map<String, String> given = Stream.of(options.split(" "))
                .map(pair -> pair.split("="))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        assertThatExceptionOfType(UsageException.class)
                .isThrownBy(() -> Analysis.fit(TABLE.parse(given, "--")))
                .withMessage(message);
    }

    @Test
    void everyWarningOfTheLibraryHasItsAdvice() {
        assertThat(Caution.of(EnumSet.allOf(Warning.class))).hasSize(Warning.values().length);
    }
}
