package io.segfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.NumberText;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Options and Spark take only the strict part of what the parsers of cells know. */
class SpellingTest {
    @ParameterizedTest
    @CsvSource({"7, 7", "+1.5, 1.5", "-.5, -0.5", "2., 2", "1.e2, 100", "25E-1, 2.5"})
    void plainNumbersAreRead(String text, double value) {
        assertThat(NumberText.plain(text)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "-", "e5", "1e", "1e+", "1d", "0x1p3", "1.2.3", "1,000", "5%", "-1e999", "NaN"})
    void nothingElseIsPlain(String text) {
        assertThat(NumberText.plain(text)).isEqualTo(NumberText.BAD);
    }

    @ParameterizedTest
    @CsvSource({
        "1970-01-03, DATE, 2",
        "1970-01-03T12:00, DATE, 2.5",
        "1970-01-02, INSTANT, 86400",
        "1970-01-01 00:01:01.5Z, DATE_TIME, 61.5",
        "01:30, TIME_OF_DAY, 5400"
    })
    void placesAreTakenOnTheAxis(String text, Axis axis, double value) {
        assertThat(Double.parseDouble(PlaceText.inNumbers(text, axis))).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({"2023-02-29, DATE", "2024-01-01T24:00, DATE", "25:00, TIME_OF_DAY", "10:60, TIME_OF_DAY"})
    void placesMustBeRealDatesAndTimes(String text, Axis axis) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PlaceText.inNumbers(text, axis))
                .withMessage("'" + text + "' is not a real date or time");
    }
}
