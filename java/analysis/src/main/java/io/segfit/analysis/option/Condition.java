package io.segfit.analysis.option;

import java.util.List;

/** That an option was given; or, if there are any words, that its value is one of them. */
public record Condition(String option, List<String> words) {
    boolean holds(Arguments arguments) {
        return words.isEmpty() ? arguments.isGiven(option) : words.contains(arguments.word(option));
    }

    String describe(String dashes) {
        return (dashes + option + " " + String.join(" or ", words)).strip();
    }
}
