package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The request's own scanner accepts what Jackson accepts, and finds the same fields and items. */
public final class RequestFuzz implements FuzzTarget {
    private static final Pattern BEYOND_JACKSON = Pattern.compile("\\d{300}|\\\\u[dD][89a-fA-F]");

    @Override
    public List<byte[]> seeds() {
        return Fuzzer.utf8("""
                {"model":"m", "to\\u006fls":[{"type":"function","name":"a\\"b\\\\","x":{}},[],7],
                "input":[{"role":"user","content":"größe 🙂\\n\\u00e9\\/"}],"n":-10.25e+3,"list":[true,false,null]}""", "\uFEFF {}");
    }

    @Override
    public void check(byte[] input) {
        outline(input);
        // The scanner does not decode strings, so it leaves broken UTF-8 and lone surrogates to the provider, as it
        // does vast numbers.
        String text = new String(input, UTF_8);
        if (BEYOND_JACKSON.matcher(text).find()) return;
        RequestBody body = outline(text.getBytes(UTF_8));
        JsonNode tree = Json.tryRead(text.replaceFirst("^\uFEFF", ""));
        if (tree == null || !tree.isObject()) {
            assertThat(body).as(text).isNull();
        } else if (!Json.repeatsKey(tree, Set.of())) {
            assertThat(body).as(text).isNotNull();
            for (Map.Entry<String, JsonNode> field : tree.properties()) {
                assertThat(body.get(field.getKey())).as(text).isEqualTo(field.getValue());
                List<ObjectNode> items = field.getValue().isArray() ? Json.objects(field.getValue()) : List.of();
                assertThat(body.items(field.getKey()))
                        .as(text)
                        .map(item -> List.<Object>of(item.type(), item.role(), body.read(item.span())))
                        .isEqualTo(items.stream()
                                .map(item -> List.<Object>of(Json.text(item, "type"), Json.text(item, "role"), item))
                                .toList());
            }
        }
    }

    private static RequestBody outline(byte[] bytes) {
        try {
            return new RequestBody(bytes);
        } catch (Failure refused) {
            return null;
        }
    }
}
