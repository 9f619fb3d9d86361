package io.segfit.spark;

import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.MapPartitions;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.jdk.javaapi.CollectionConverters;

/**
 * {@code mapPartitions} on the rows as Spark holds them. The public one wraps the same step of the plan in two
 * conversions, which make an object of every number and take longer than the fits.
 */
final class InternalRows {
    /** A row that comes in, and all that it holds, is valid only until the next is asked for. */
    interface Mapping extends Serializable {
        Iterator<InternalRow> map(Iterator<InternalRow> rows);
    }

    private InternalRows() {}

    static Dataset<Row> map(Dataset<Row> input, StructType output, Mapping mapping) {
        // The step takes one column and gives one.
        var packed = input.select(functions.struct(functions.col("*"))).queryExecution();
        Attribute result = DataTypeUtils.toAttributes(new StructType().add("result", output, false))
                .head();
        return org.apache.spark.sql.classic.Dataset.ofRows(
                        packed.sparkSession(), new MapPartitions(inScala(mapping), result, packed.analyzed()))
                .select("result.*");
    }

    @SuppressWarnings("unchecked") // The items of a struct column are rows.
    private static Function1<scala.collection.Iterator<Object>, scala.collection.Iterator<Object>> inScala(
            Mapping mapping) {
        return (Function1<scala.collection.Iterator<Object>, scala.collection.Iterator<Object>> & Serializable) rows ->
                CollectionConverters.asScala((Iterator<Object>) (Iterator<?>)
                        mapping.map((Iterator<InternalRow>) (Iterator<?>) CollectionConverters.asJava(rows)));
    }
}
