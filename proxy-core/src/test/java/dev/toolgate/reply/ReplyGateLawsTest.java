package dev.toolgate.reply;

import static dev.toolgate.testing.Rules.*;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.policy.Policy;
import dev.toolgate.spi.Outcome;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Heard;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.wire.Framing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/** What holds for any reply, however it is cut up. Each denied call is made of tildes, which nothing else holds. */
@ParameterizedClass(name = "{0}")
@FieldSource("dev.toolgate.testing.Dialects#ALL")
class ReplyGateLawsTest {
    private static final Policy POLICY =
            house(deny("sh", contains("command", "~~~")), deny("execute_command", contains("command", "~~~")));
    private static final List<String> XML = List.of(
            "<execute_command>\n<command>%s</command>\n</execute_command>",
            "<invoke name=\"sh\"><parameter name=\"command\">%s</parameter></invoke>",
            "<use_mcp_tool><server_name>s</server_name><tool_name>sh</tool_name><arguments>{\"command\":\"%s\"}</arguments></use_mcp_tool>",
            "<sh> <command>%s</command></sh>");

    @AutoClose
    private final ScriptedProvider provider = new ScriptedProvider();

    private final Random random = new Random(1);

    @Parameter
    Dialect dialect;

    @Test
    void anySplitOfTheBytesGivesTheSameReply() {
        for (int round = 0; round < 150; round++) {
            List<Call> calls = calls();
            String reply = framed(calls);
            GateRun atOnce = new GateRun(dialect, POLICY).feed(reply).end();
            GateRun inPieces = new GateRun(dialect, POLICY);
            byte[] bytes = reply.getBytes(UTF_8);
            int longest = 1 << random.nextInt(9);
            for (int at = 0, to; at < bytes.length; at = to) {
                to = Math.min(bytes.length, at + 1 + random.nextInt(longest));
                inPieces.gate.data(Arrays.copyOfRange(bytes, at, to));
            }

            assertThat(inPieces.end().sent()).isEqualTo(atOnce.sent()).doesNotContain("~");
            assertThat(inPieces.outcomes)
                    .isEqualTo(calls.stream()
                            .map(call -> isDenied(call) ? Outcome.BLOCKED : Outcome.ALLOWED)
                            .toList());
            if (calls.stream().noneMatch(ReplyGateLawsTest::isDenied))
                assertThat(inPieces.sent()).isEqualTo(reply);
        }
    }

    @Test
    void aRetryKeepsTheLateHalfOfALineEnding() {
        Policy retry = house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, deny("sh"));
        List<String> events = new ArrayList<>(events(dialect.reply(true, "Hi.", sh("ls"))));
        events.add(events.get(0)); // An event that waits behind the ending, and still goes out.
        String first = String.join("", events).replaceAll("\r?\n", "\r\n");
        String second = dialect.reply(true, "Fine.").text();
        GateRun split = new GateRun(dialect, retry)
                .feed(first.substring(0, first.length() - 1))
                .feed("\n");

        assertThat(split.end().feed(second).end().sent())
                .isEqualTo(new GateRun(dialect, retry)
                        .feed(first)
                        .end()
                        .feed(second)
                        .end()
                        .sent());
    }

    @Test
    void noFragmentOfADeniedCallGetsOutWhereverTheReplyStops() {
        for (int round = 0; round < 400; round++) {
            String reply = framed(calls());
            GateRun run = new GateRun(dialect, POLICY).feed(reply.substring(0, random.nextInt(reply.length())));
            if (random.nextBoolean()) run.end();
            else run.gate.fail(Reason.UPSTREAM_UNREADABLE.because("cut"));

            assertThat(run.sent()).doesNotContain("~");
        }
    }

    @Test
    void anXmlCallIsJudgedWhereverItsTextIsSplit() {
        for (int round = 0; round < 60; round++) {
            String form = XML.get(round % XML.size());
            String allowed = form.formatted("ls");
            String before = "If a < b, <b>then</b> ";
            String reply = inDeltas(before + form.formatted("~~~~") + " or " + allowed + " <");

            String sent = new GateRun(dialect, POLICY).feed(reply).end().sent();

            assertThat(sent).doesNotContain("~");
            assertThat(heard(sent).text()).isEqualTo(before + NOTICE + " or " + allowed + " <");
        }
    }

    @Test
    void textThatCannotBeACallIsNotDelayed() {
        for (String text : List.of(
                "if a < b and b <= c", "a <3 b", "<thinking>so", "<div><p>", "List<String> names", "<Widget size=")) {
            List<String> events = events(dialect.reply(true, text, Call.bash("ls")));
            String start = String.join("", events.subList(0, indexOf(events, text) + 1));

            assertThat(new GateRun(dialect, POLICY).feed(start).sent()).isEqualTo(start);
        }
    }

    @Test
    void keepAlivesBetweenAnyEventsLeaveTheSdkWithTheSameReply() {
        Call allowed = Call.bash("ls");
        GateRun run = new GateRun(dialect, POLICY);
        for (String event : events(dialect.reply(true, "Hi.", sh("~~~"), allowed))) {
            int before = run.sent().length();
            run.gate.keepAlive(Framing.SSE);
            assertThat(run.sent().length()).isGreaterThan(before);
            run.feed(event);
        }

        Heard heard = heard(run.end().sent());

        assertThat(heard.text()).startsWith("Hi.").endsWith(NOTICE);
        assertThat(heard.calls()).containsExactly(allowed);
        if (dialect.equals(Dialects.GEMINI)) assertThat(run.sent().lines()).noneMatch(line -> line.startsWith(":"));
    }

    private List<Call> calls() {
        return Stream.generate(() -> sh(random.nextBoolean() ? "~".repeat(3 + random.nextInt(20)) : "ls größe 🙂"))
                .limit(random.nextInt(4))
                .toList();
    }

    private static Call sh(String command) {
        return new Call("sh", Call.bash(command).arguments());
    }

    private static boolean isDenied(Call call) {
        return call.arguments().contains("~");
    }

    /** A reply that is whole, or a stream with any line ending, or for Gemini a JSON array. */
    private String framed(List<Call> calls) {
        int framing = random.nextInt(dialect.equals(Dialects.GEMINI) ? 5 : 4);
        String reply = dialect.reply(framing > 0, "Grüße 🙂", calls.toArray(Call[]::new))
                .text();
        if (framing == 4)
            return reply.lines()
                    .filter(line -> !line.isEmpty())
                    .map(line -> line.substring("data: ".length()))
                    .collect(Collectors.joining(",\r\n", "[", "]"));
        return framing == 0
                ? reply
                : reply.replaceAll("\r?\n", List.of("\n", "\r\n", "\r").get(framing - 1));
    }

    /** A stream whose one text delta is repeated, each time with the next few characters. */
    private String inDeltas(String text) {
        String quoted = TextNode.valueOf(text).toString();
        List<String> events = new ArrayList<>(events(dialect.reply(true, text, Call.bash("ls"))));
        int index = indexOf(events, quoted);
        String delta = events.remove(index);
        int longest = 1 << random.nextInt(6);
        for (int at = 0, to; at < text.length(); at = to) {
            to = Math.min(text.length(), at + 1 + random.nextInt(longest));
            events.add(
                    index++,
                    delta.replace(
                            quoted, TextNode.valueOf(text.substring(at, to)).toString()));
        }
        return String.join("", events);
    }

    private static List<String> events(Answer answer) {
        return StreamSupport.stream(answer.chunks().spliterator(), false)
                .map(bytes -> new String(bytes, UTF_8))
                .toList();
    }

    private static int indexOf(List<String> events, String text) {
        return IntStream.range(0, events.size())
                .filter(i -> events.get(i).contains(text))
                .findFirst()
                .orElseThrow();
    }

    private Heard heard(String stream) {
        provider.answers(Answer.events(List.of(stream)));
        return dialect.ask(provider.url(), true);
    }
}
