package io.segfit.cli.read.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LineMapTest {
    @Property(seed = "1", tries = 200)
    void everyPointKeepsItsLineThroughGapsAndBlocks(@ForAll long seed) {
        Random random = new Random(seed);
        LineMap whole = new LineMap();
        List<Long> lines = new ArrayList<>();
        long before = 0;
        for (int block = 0; block < 5; block++) {
            LineMap part = block == 0 ? whole : new LineMap();
            int step = 1 + random.nextInt(3);
            long line = 0;
            for (int points = random.nextInt(20); points > 0; points--) {
                line += step + (random.nextInt(6) == 0 ? random.nextInt(4) : 0);
                part.add(line);
                lines.add(before + line);
            }
            if (block > 0) {
                part.shift(before);
                whole.append(part);
            }
            before += line + random.nextInt(2);
        }
        assertThat(IntStream.range(0, lines.size()).mapToObj(whole::lineOf)).containsExactlyElementsOf(lines);
    }
}
