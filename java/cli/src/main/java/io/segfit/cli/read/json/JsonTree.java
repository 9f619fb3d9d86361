package io.segfit.cli.read.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** JSON as maps, lists, strings, numbers and flags. Null becomes empty text, and so does whatever is not there. */
public final class JsonTree {
    static final JsonFactory JSON = new JsonFactoryBuilder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private JsonTree() {}

    public static Object parse(String text) throws IOException {
        try (JsonParser json = JSON.createParser(text)) {
            return json.nextToken() == null ? "" : read(json);
        }
    }

    /** The value that starts at the current token. */
    static Object read(JsonParser json) throws IOException {
        if (json.isExpectedStartObjectToken()) {
            Map<String, Object> object = new LinkedHashMap<>();
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                json.nextToken();
                object.put(key, read(json));
            }
            return object;
        }
        if (json.isExpectedStartArrayToken()) {
            List<Object> array = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                array.add(read(json));
            }
            return array;
        }
        return switch (json.currentToken()) {
            case VALUE_NULL -> "";
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> json.getNumberValue();
            default -> json.getText();
        };
    }

    public static Object at(Object node, String key) {
        Object value = members(node).get(key);
        return value != null ? value : "";
    }

    public static Map<?, ?> members(Object node) {
        return node instanceof Map<?, ?> object ? object : Map.of();
    }

    public static List<?> items(Object node) {
        return node instanceof List<?> array ? array : List.of();
    }
}
