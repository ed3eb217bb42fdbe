package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What is read without the parser must be what the parser would read, or a client could run another call than was judged. */
class DeltaShapeTest {
    private static final String OPENING = "{\"index\":1,\"delta\":{\"text\":\"";
    private static final List<String> PIECES = List.of(
            "a",
            " ",
            "rm -rf",
            "\\n",
            "\\t",
            "\\\"",
            "\\\\",
            "\\u0041",
            "\\/",
            "é",
            "\"",
            "\\",
            "}",
            "\t",
            "\0",
            "\",\"text\":\"");
    private static final List<String> ENDS =
            List.of("\"}}", "\"}}", "\"}    }", "\"} } ", "\"}", "\"}}}", "\"},\"index\":2}", "}}", "");

    @Test
    void aSkimmedEventIsExactlyWhatTheParserReads() {
        Random random = new Random(3);
        DeltaShape shape = new DeltaShape(OPENING);
        int skimmed = 0;
        for (int round = 0; round < 30_000; round++) {
            StringBuilder event = new StringBuilder(OPENING);
            for (int left = random.nextInt(5); left > 0; left--)
                event.append(PIECES.get(random.nextInt(PIECES.size())));
            byte[] bytes = event.append(ENDS.get(random.nextInt(ENDS.size())))
                    .toString()
                    .getBytes(UTF_8);
            String text = shape.textOf(new Frame(new byte[0], bytes, "", "", bytes, false));
            if (text == null) continue;
            skimmed++;
            JsonNode tree = Json.tryRead(bytes);
            assertThat(tree)
                    .as("%s", event)
                    .isEqualTo(Json.object()
                            .put("index", 1)
                            .set("delta", Json.object().put("text", text)));
            assertThat(Json.repeatsKey(tree, Set.of())).isFalse();
        }
        assertThat(skimmed).isBetween(3_000, 15_000);
    }
}
