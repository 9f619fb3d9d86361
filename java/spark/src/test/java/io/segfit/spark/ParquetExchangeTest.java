package io.segfit.spark;

import static io.segfit.spark.Local.SPARK;
import static org.assertj.core.api.Assertions.assertThat;

import io.segfit.cli.LocalFits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line's own Parquet code, against Apache's. */
class ParquetExchangeTest {
    @Test
    void eachReadsWhatTheOtherWrites(@TempDir Path folder) throws IOException {
        Path points = folder.resolve("points");
        SPARK.range(0, 60, 1, 3)
                .selectExpr("id % 30 as i", "id div 30 as curve")
                .selectExpr(
                        "curve",
                        "date_add(date'2024-01-01', int(i)) as day",
                        "make_dt_interval(0, 0, int(i)) as elapsed",
                        "float(least(i, 5, 25 - i) / 10) as y")
                .write()
                .partitionBy("curve")
                .option("compression", "lz4")
                .parquet(points.toString());
        assertThat(LocalFits.of("fit", points, "json", List.of("--x", "elapsed")))
                .hasSize(2)
                .allMatch(fit -> fit.contains("[\"00:05:00\",\"00:20:00\"]"));

        Path fits = folder.resolve("fits.parquet");
        LocalFits.of("fit", points, "parquet", List.of("--x", "day", "-o", fits.toString()));
        assertThat(SPARK.read()
                        .parquet(fits.toString())
                        .selectExpr("id", "string(change_points[1])")
                        .collectAsList())
                .containsExactly(
                        RowFactory.create("0", "2024-01-21 00:00:00"), RowFactory.create("1", "2024-01-21 00:00:00"));
        byte[] file = Files.readAllBytes(fits);
        int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
        InputStream footer = new ByteArrayInputStream(file, file.length - 8 - length, length);
        assertThat(Util.readFileMetaData(footer).getSchema())
                .filteredOn(element -> element.getName().equals("from"))
                .extracting(SchemaElement::getConverted_type)
                .containsExactly(ConvertedType.TIMESTAMP_MICROS);
    }
}
