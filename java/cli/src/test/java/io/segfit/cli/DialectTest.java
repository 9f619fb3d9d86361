package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class DialectTest {
    private static final List<String> IDS = List.of("007", "Reifen ü");
    private static final int POINTS = 14;
    private static final String[] FIT = {"fit", "-", "--format", "json", "--segments", "Q"};
    private static final Run CLEAN = Run.withInput(
            "curve,x,y\n" + rows().stream().map(row -> String.join(",", row)).collect(Collectors.joining("\n")),
            (Object[]) FIT);

    private static List<String[]> rows() {
        Random random = new Random(1);
        List<String[]> rows = new ArrayList<>();
        for (int i = 0; i < 2 * POINTS; i++) {
            rows.add(new String[] {
                IDS.get(i / POINTS),
                String.valueOf(i % POINTS * 0.125),
                BigDecimal.valueOf(random.nextInt(800_000) - 200_000, 2).toPlainString()
            });
        }
        return rows;
    }

    /** One way of writing the table. */
    private static final class Dialect {
        private final Random random;
        private final String delimiter;
        private final char mark;
        private final String thousands;
        private final boolean quoted;
        private final String padding;

        Dialect(long seed) {
            random = new Random(seed);
            delimiter = pick(",", ";", "\t", " ", "   ", "|");
            mark = pick('.', ',');
            thousands = pick("", "", mark == '.' ? "," : ".", "\u00a0", "'");
            quoted = random.nextInt(4) == 0;
            padding = pick("", "", " ");
        }

        byte[] write() throws IOException {
            boolean rowNames = random.nextInt(5) == 0;
            List<String> lines = new ArrayList<>(
                    pick(List.of(), List.of("Rig 4 export", ""), List.of("# made on 2024-01-01, run 7")));
            lines.add(line(rowNames ? "" : null, pick("curve", "ID"), pick("x", "X"), pick("y", "Y")));
            if (random.nextInt(4) == 0 && !delimiter.isBlank()) {
                lines.add(line(rowNames ? "" : null, "", "mm", "kPa"));
            }
            List<String[]> rows = rows();
            boolean interleaved = random.nextBoolean();
            for (int i = 0; i < rows.size(); i++) {
                String[] row = rows.get(interleaved ? i % 2 * POINTS + i / 2 : i);
                lines.add(line(rowNames ? String.valueOf(i + 1) : null, row[0], number(row[1]), number(row[2])));
                if (random.nextInt(20) == 0) {
                    lines.add(pick("", "# note", delimiter + delimiter));
                }
            }
            String end = pick("\n", "\r\n", "\r");
            String charset = pick("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
            String mark = charset.startsWith("UTF") && random.nextBoolean() ? "\ufeff" : "";
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream out = random.nextInt(5) == 0 ? new GZIPOutputStream(bytes) : bytes) {
                out.write((mark + String.join(end, lines) + pick("", end)).getBytes(Charset.forName(charset)));
            }
            return bytes.toByteArray();
        }

        private String number(String plain) {
            String text = random.nextInt(10) == 0
                    ? String.format(Locale.ROOT, "%.8E", Double.parseDouble(plain))
                    : plain.replaceFirst("(\\d)(\\d{3}\\.)", "$1_$2");
            return text.replace('.', mark).replace("_", thousands);
        }

        private String line(String... cells) {
            return Arrays.stream(cells)
                    .filter(cell -> cell != null)
                    .map(cell -> quoted || cell.isEmpty() || cell.contains(delimiter.substring(0, 1))
                            ? '"' + cell + '"'
                            : cell)
                    .collect(Collectors.joining(padding + delimiter + padding));
        }

        @SafeVarargs
        private <T> T pick(T... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }

    @Property(seed = "1", tries = 400)
    void everyDialectGivesTheSameNumbers(@ForAll long seed) throws IOException {
        byte[] file = new Dialect(seed).write();
        Run run = Run.withInput(file, (Object[]) FIT);
        assertThat(run.out())
                .as("%s%n%s", run.err(), new String(file, StandardCharsets.UTF_8))
                .contains("\"ok\"")
                .isEqualTo(CLEAN.out());
    }

    /** Tables this long take the quick way through their plain rows, unless the cells are padded. */
    @Property(seed = "3", tries = 12)
    void theQuickWayReadsWhatTheGeneralOneDoes(@ForAll long seed) {
        Random random = new Random(seed);
        String end = random.nextBoolean() ? "\n" : "\r\n";
        boolean commas = random.nextBoolean();
        StringBuilder table = new StringBuilder("curve;x;note;y" + end);
        for (int row = 0; row < 12_000; row++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(14) - 4);
            String y = random.nextInt(5) == 0
                    ? String.valueOf(value)
                    : String.format(Locale.ROOT, "%." + random.nextInt(11) + "f", value);
            y = random.nextInt(2000) == 0
                    ? List.of("", "1e", "5d", "1-2", "1e999", "7.", "1.2.3").get(random.nextInt(7))
                    : y;
            String id = "abcdefghijklmnopq".substring(0, row / 40 % 17) + row / 40;
            table.append(row / 40 % 3 == 0 ? '"' + id + '"' : id)
                    .append(';')
                    .append(row % 40)
                    .append(";a b;")
                    .append(commas ? y.replace('.', ',') : y)
                    .append(end);
        }
        Run quick = Run.withInput(table.toString(), (Object[]) FIT);
        assertThat(quick.out())
                .hasLineCount(300)
                .contains("\"ok\"")
                .isEqualTo(Run.withInput(table.toString().replace(";", " ;"), (Object[]) FIT)
                        .out());
    }

    @Property(seed = "2", tries = 600)
    void aDamagedFileGetsResultsOrAMessage(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] file = seed % 6 == 0 ? InputTest.workbook() : new Dialect(seed).write();
        byte[] troublemakers = "\"\n\r,;\t #.-e\0/:9".getBytes(StandardCharsets.US_ASCII);
        for (int edits = 1 + random.nextInt(12); edits > 0; edits--) {
            int at = random.nextInt(random.nextBoolean() ? file.length : Math.min(40, file.length));
            file[at] = random.nextBoolean()
                    ? troublemakers[random.nextInt(troublemakers.length)]
                    : (byte) random.nextInt();
        }
        Run run = Run.withInput(
                random.nextInt(4) == 0 ? Arrays.copyOf(file, random.nextInt(Math.min(file.length, 80))) : file,
                seed % 5 == 0 ? new Object[] {"fit", "-", "--wide"} : FIT);
        assertThat(run.err()).doesNotContain("internal error", "\tat ");
        assertThat(run.status() == 0 ? run.out() : run.err()).isNotEmpty();
    }
}
