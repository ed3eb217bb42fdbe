package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The request's own scanner must agree with Jackson, or a provider could read tools where the proxy reads none. */
class RequestOutlineTest {
    private static final String SAMPLE = """
            {"model":"m", "to\\u006fls":[{"type":"function","name":"a\\"b\\\\","x":{}},[],7],
             "input":[{"role":"user","content":"a longer text, größe 🙂\\n\\u00e9\\/"}],"n":-10.25e+3,"z":0,"list":[true,false,null]}""";
    private static final String ALPHABET = "{}[]\",:\\/ \t\n\r\f\u0001-+.019eEuatfn'é";

    @Test
    void itAcceptsWhatJacksonAcceptsAndFindsTheSameFields() {
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 50_000; round++) {
            byte[] bytes = mutant(random).getBytes(UTF_8);
            String text = new String(bytes, UTF_8);
            JsonNode tree = Json.tryRead(bytes);
            if (tree == null || !tree.isObject()) {
                assertThatThrownBy(() -> new RequestBody(bytes), "%s", text).isInstanceOf(Failure.class);
            } else if (!Json.repeatsKey(tree, Set.of())) {
                RequestBody body = new RequestBody(bytes);
                tree.properties()
                        .forEach(field ->
                                assertThat(body.get(field.getKey())).as(text).isEqualTo(field.getValue()));
                if (tree.path("tools").isArray())
                    assertThat(body.items("tools"))
                            .as(text)
                            .map(RequestBody.Item::type)
                            .isEqualTo(Json.objects(tree.get("tools")).stream()
                                    .map(tool -> Json.text(tool, "type"))
                                    .toList());
                accepted++;
            }
        }
        assertThat(accepted).isBetween(5_000, 45_000);
    }

    @Test
    void longTextIsCheckedWhereverItsEscapesFall() {
        List<String> pieces = List.of("\\n", "\\\"", "\\\\", "\\t", "\\u00e9", "n", "ab ", "größe", "¢î", "\u007f");
        List<String> faults = List.of("\"", "\\", "\n", "\u001f", "\\x", "\\î");
        Random random = new Random(2);
        int accepted = 0;
        for (int round = 0; round < 30_000; round++) {
            // Some begin where a block of the scanner ends.
            StringBuilder text = new StringBuilder(
                    "{\"a\":\"" + (round % 3 == 0 ? "\\n" + "x".repeat(EscapedText.BLOCK - random.nextInt(50)) : ""));
            for (int left = random.nextInt(30); left > 0; left--) {
                List<String> from =
                        random.nextInt(25) == 0 ? faults : pieces.subList(0, round % 2 == 0 ? 2 : pieces.size());
                text.append(from.get(random.nextInt(from.size()))).append("x".repeat(random.nextInt(3)));
            }
            byte[] bytes =
                    text.append("\",\"tools\":[{\"type\":\"t\"}]}").toString().getBytes(UTF_8);
            if (Json.tryRead(bytes) == null)
                assertThatThrownBy(() -> new RequestBody(bytes), "%s", text).isInstanceOf(Failure.class);
            else {
                assertThat(new RequestBody(bytes).items("tools")).as("%s", text).hasSize(1);
                accepted++;
            }
        }
        assertThat(accepted).isBetween(5_000, 25_000);
    }

    private static String mutant(Random random) {
        StringBuilder text = new StringBuilder(SAMPLE);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            text.delete(at, at + random.nextInt(3));
            if (random.nextBoolean()) text.insert(at, ALPHABET.charAt(random.nextInt(ALPHABET.length())));
        }
        return text.toString();
    }
}
