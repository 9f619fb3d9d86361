package io.segfit.release;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data goes one way, from a source through an analysis to a writer, and so do imports. */
class ImportsTest {
    private static final int MOST_FILES = 24;
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importPaths(Stream.of("core", "analysis", "cli", "spark")
                    .map(module -> Built.CHECKOUT.resolve("java/" + module + "/target/classes"))
                    .toList());

    /** The readers widen floats by the library's rule, which is no part of its API. */
    private static final String SHARED = "io.segfit.internal.curve.FloatDigits";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            io.segfit io.segfit.internal.. | io.segfit.analysis.. io.segfit.cli.. io.segfit.spark..
            ..internal.linear | ..internal.solver ..internal.inference ..internal.methods..
            ..internal.solver ..internal.ffi ..internal.reference | ..internal.engine ..internal.inference
            ..internal.engine ..internal.inference ..internal.methods.. | ..internal.detect
            ..internal.model ..internal.concurrent | ..internal.curve ..internal.solver ..internal.ffi
            ..internal.curve | ..internal.solver ..internal.ffi ..internal.reference ..internal.inference
            ..internal.solver ..internal.inference ..internal.methods.. | ..internal.ffi ..internal.reference
            ..internal.reference | ..internal.ffi ..internal.methods..
            ..internal.ffi | ..internal.reference ..internal.methods..
            io.segfit.analysis.. | io.segfit.internal.. io.segfit.cli.. io.segfit.spark..
            io.segfit.cli.. | io.segfit.internal.. io.segfit.spark..
            io.segfit.spark.. | io.segfit.internal.. io.segfit.cli..
            ..analysis.data | ..analysis ..analysis.option ..analysis.schema
            ..analysis.option | ..analysis ..analysis.schema
            ..analysis.schema | ..analysis ..analysis.option
            ..cli.console | ..cli ..cli.command ..cli.read.. ..cli.write ..cli.plot ..analysis
            ..cli.read.. | ..cli ..cli.command ..cli.write ..cli.plot ..analysis ..analysis.schema
            ..cli.write | ..cli ..cli.command ..cli.plot
            ..cli.plot | ..cli ..cli.command
            ..cli.command | ..cli
            """)
    void packagesDoNotImportThoseAboveOrBesideThem(String packages, String forbidden) {
        noClasses()
                .that()
                .resideInAnyPackage(packages.split(" "))
                .should()
                .dependOnClassesThat(resideInAnyPackage(forbidden.split(" "))
                        .and(not(name(packages.equals("io.segfit.cli..") ? SHARED : ""))))
                .check(CLASSES);
    }

    /** Bytes, tables, their formats, the values in their cells, and curves; then the two ways in. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            source | ''
            table | source
            text | source table
            json | source table text
            xlsx | source table
            npy | source table
            parquet | source table json
            value | source table
            layout | source table text value
            image | source table value read
            read | source table text json xlsx npy parquet value layout
            """)
    void readersImportOnlyThoseBelowThem(String reader, String below) {
        String[] allowed = Stream.of((reader + " " + below).split(" "))
                .map(name -> ".." + name)
                .toArray(String[]::new);
        noClasses()
                .that(resideInAPackage("..cli.read..").and(resideInAPackage(".." + reader)))
                .should()
                .dependOnClassesThat(resideInAPackage("..cli.read..").and(resideOutsideOfPackages(allowed)))
                .check(CLASSES);
    }

    @Test
    void onlyTheApiIsALargePackage() {
        Map<String, Long> files = CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && !type.getPackageName().equals("io.segfit"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
        assertThat(files)
                .isNotEmpty()
                .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MOST_FILES));
    }

    @Test
    void onlyTheChoiceOfEngineDependsOnTheReference() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.reference")
                .and()
                .doNotHaveFullyQualifiedName("io.segfit.internal.engine.Solvers")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.reference")
                .check(CLASSES);
    }

    /** The API's enums and plain values serve everywhere, but what wraps an internal object is not handed down. */
    @Test
    void internalCodeDoesNotCallBackIntoWhatWrapsIt() {
        noClasses()
                .that()
                .resideInAPackage("io.segfit.internal..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("io\\.segfit\\.(Fitter|Fit|Piece|Detection|Uncertainty|\\w*Detector)")
                .check(CLASSES);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.segfit.[internal|analysis|cli].(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }
}
