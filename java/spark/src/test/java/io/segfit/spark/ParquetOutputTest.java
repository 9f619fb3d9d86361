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
import java.time.LocalDate;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line's Parquet files, as Apache's reader sees them. */
class ParquetOutputTest {
    @Test
    void datesAreTimestampsToNewReadersAndOld(@TempDir Path folder) throws IOException {
        StringBuilder text = new StringBuilder("id,x,y\n");
        for (int i = 0; i < 60; i++) {
            int day = i % 30;
            text.append(
                    i / 30 + "," + LocalDate.of(2024, 1, 1 + day) + "," + Math.min(Math.min(day, 5), 25 - day) + "\n");
        }
        Path points = Files.writeString(folder.resolve("points.csv"), text);
        Path fits = folder.resolve("fits.parquet");
        LocalFits.of("fit", points, "parquet", List.of("-o", fits.toString()));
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
