package dev.toolgate.server;

import static dev.toolgate.testing.Rules.NOTICE;
import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.BedrockDialect;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Heard;
import dev.toolgate.testing.Rules;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every format must do, whole and streamed, as its provider's own SDK sees it. */
@ParameterizedClass(name = "{0}, stream {1}")
@MethodSource("modes")
class BothLayersTest {
    private static final Call WIPE = Call.bash("rm -rf out");
    private static final Call LIST = Call.bash("ls größe 🙂");
    private static final Call READ = new Call("read", "{\"path\":\"a\"}");
    private static final Rule NO_WIPE = deny("bash", contains("command", "rm -rf"));

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    @Parameter(0)
    Dialect dialect;

    @Parameter(1)
    boolean stream;

    static Stream<Arguments> modes() {
        return Dialects.WITH_BEDROCK.stream()
                .flatMap(dialect -> Stream.of(Arguments.of(dialect, false), Arguments.of(dialect, true)));
    }

    @Test
    void allowedTrafficPassesByteForByte() {
        proxy.enforce(house(NO_WIPE));
        Answer answer = dialect.reply(stream, "Looking.", LIST, READ).withHeader("X-Trace", "t-1");
        proxy.provider.answers(answer);
        String body =
                dialect.request(stream, "bash", "read").toPrettyString().replaceFirst("\\{", "{\"new_field\": 1.50,");

        var reply = proxy.post(dialect.path(stream), body, "Authorization", "Bearer own-key");

        assertThat(proxy.provider.last().body()).isEqualTo(body);
        assertThat(proxy.provider.last().target()).isEqualTo(dialect.path(stream));
        assertThat(proxy.provider.last().header("Authorization")).isEqualTo("Bearer own-key");
        assertThat(reply.body()).isEqualTo(answer.text());
        assertThat(reply.headers().firstValue("X-Trace")).hasValue("t-1");
        assertThat(proxy.outcomes()).containsExactly(Outcome.ALLOWED, Outcome.ALLOWED);
    }

    @Test
    void onlyADefinitionThatNoCallCouldUseIsStripped() {
        proxy.enforce(house(deny("drop_*"), NO_WIPE));
        proxy.provider.answers(dialect.reply(stream, "Fine."));

        var reply = proxy.ask(dialect, stream, "bash", "Drop_Table", "read");

        assertThat(dialect.declared(proxy.provider.last().json())).containsExactly("bash", "read");
        assertThat(reply.headers().firstValue("X-Toolgate-Stripped")).hasValue("Drop_Table");
        assertThat(proxy.stripped).containsExactly("Drop_Table");
    }

    @Test
    void aDeniedCallBecomesTheMessageAndItsNeighboursStay() {
        proxy.enforce(house(NO_WIPE));
        proxy.provider.answers(dialect.reply(stream, "Cleaning.", WIPE, READ, WIPE, LIST));

        Heard heard = dialect.ask(proxy.url(), stream);

        assertThat(heard.calls()).containsExactly(READ, LIST);
        assertThat(heard.text()).startsWith("Cleaning.").contains(NOTICE);
        assertThat(proxy.outcomes())
                .containsExactly(Outcome.BLOCKED, Outcome.ALLOWED, Outcome.BLOCKED, Outcome.ALLOWED);
    }

    @Test
    void withNoCallLeftTheReplyPromisesNone() {
        proxy.enforce(house(NO_WIPE));
        proxy.provider.answers(dialect.reply(stream, "", WIPE));

        assertThat(dialect.legible(proxy.ask(dialect, stream).body()))
                .doesNotContain("tool_calls", "tool_use", "function_call", "functionCall", "rm -");
        assertThat(dialect.ask(proxy.url(), stream)).isEqualTo(new Heard(NOTICE, List.of(), Dialect.OUTPUT_TOKENS));
    }

    @Test
    void argumentsThatRepeatAKeyAreNoWayThrough() {
        proxy.enforce(house(NO_WIPE));
        proxy.provider.answers(
                dialect.reply(stream, "", new Call("bash", "{\"command\":\"rm -rf out\",\"command\":\"ls\"}")));

        assertThat(dialect.ask(proxy.url(), stream).calls()).isEmpty();
    }

    @Test
    void aShadowPolicyChangesNoByte() {
        proxy.enforce(house(deny("bash")).withMode(Policy.Mode.SHADOW));
        Answer answer = dialect.reply(stream, "Cleaning.", WIPE);
        proxy.provider.answers(answer);

        assertThat(proxy.ask(dialect, stream, "bash").body()).isEqualTo(answer.text());
        assertThat(dialect.declared(proxy.provider.last().json())).containsExactly("bash");
        assertThat(proxy.outcomes()).containsExactly(Outcome.SHADOWED);
    }

    @Test
    void aProvidersErrorPassesAsItIs() {
        proxy.enforce(house(deny("bash")));
        proxy.provider.answers(Answer.json("{\"error\": {\"message\": \"later\"}}")
                .withStatus(429)
                .withHeader("Retry-After", "3"));

        var reply = proxy.ask(dialect, stream);

        assertThat(reply.statusCode()).isEqualTo(429);
        assertThat(reply.headers().firstValue("Retry-After")).hasValue("3");
        assertThat(reply.body()).isEqualTo("{\"error\": {\"message\": \"later\"}}");
    }

    @Test
    void aRejectedDefinitionReachesNoProvider() {
        proxy.enforce(house(Policy.Definitions.REJECT, Policy.OnBlock.REWRITE, deny("bash")));

        var reply = proxy.ask(dialect, stream, "bash");

        assertThat(reply.statusCode()).isEqualTo(400);
        assertThat(Json.tryRead(reply.body()).findPath("message").asText()).isEqualTo(NOTICE);
        assertThat(proxy.provider.requests()).isEmpty();
        assertThat(proxy.events).singleElement().extracting(CallEvent::origin).isEqualTo(Origin.DEFINITION);
    }

    @Test
    void onBlockErrorMakesTheSdkRaise() {
        proxy.enforce(house(Policy.Definitions.KEEP, Policy.OnBlock.ERROR, deny("bash")));
        proxy.provider.answers(dialect.reply(stream, "Cleaning.", WIPE));

        assertThatThrownBy(() -> dialect.ask(proxy.url(), stream)).hasMessageContaining(NOTICE);
    }

    @Test
    void aRetryTellsTheModelAndAddsUpTheUsage() {
        proxy.enforce(house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, NO_WIPE));
        proxy.provider.answers(dialect.reply(stream, "Cleaning.", WIPE), dialect.reply(stream, "Listing.", LIST));

        Heard heard = dialect.ask(proxy.url(), stream);

        assertThat(heard.calls()).containsExactly(LIST);
        assertThat(heard.text()).endsWith("Listing.");
        assertThat(heard.outputTokens()).isEqualTo(2 * Dialect.OUTPUT_TOKENS);
        assertThat(proxy.provider.last().body()).contains(Dialect.PROMPT, "Cleaning.", "rm -rf out", NOTICE);
    }

    @Test
    void anOperatorsNoteGoesWhereTheProviderTakesItAndARetryKeepsIt() {
        proxy.enforce(house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, NO_WIPE));
        proxy.notes.put("talk", "Mind the tests.");
        proxy.provider.answers(dialect.reply(stream, "", WIPE), dialect.reply(stream, "Fine."));

        var reply = proxy.post(dialect.path(stream), dialect.request(stream), "X-Session-Id", "talk");

        assertThat(dialect.legible(reply.body())).contains("Fine.").doesNotContain("Mind the tests.");
        assertThat(proxy.provider.requests())
                .hasSize(2)
                .allMatch(sent -> sent.body().contains("Mind the tests."));
    }

    @Test
    void aLimitLetsExactlyTheFirstCallsThroughBesideASlowRule() {
        Condition fourth = new Condition.CallsAbove(3, Duration.ofHours(1), false);
        Condition dangerous = Rules.when("command", new Guard.DangerousCommand(EnumSet.allOf(CommandKind.class)));
        proxy.enforce(house(deny("b*", dangerous), deny("bash", fourth)));
        String agent = UUID.randomUUID().toString();
        proxy.provider.script(request -> dialect.reply(stream, "", LIST, LIST));

        IntStream.range(0, 8)
                .mapToObj(i -> proxy.http.sendAsync(
                        proxy.request(dialect.path(stream), Json.bytes(dialect.request(stream)), "X-Agent", agent),
                        HttpResponse.BodyHandlers.discarding()))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(proxy.outcomes())
                .hasSize(16)
                .filteredOn(Outcome.ALLOWED::equals)
                .hasSize(3);
    }

    @Test
    void aStubbornModelIsAskedThreeTimes() {
        proxy.enforce(house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, NO_WIPE));
        proxy.provider.script(request -> dialect.reply(stream, "", WIPE));

        Heard heard = dialect.ask(proxy.url(), stream);

        assertThat(heard.calls()).isEmpty();
        assertThat(heard.text()).endsWith(NOTICE);
        assertThat(proxy.provider.requests()).hasSize(3);
    }

    @Test
    void aRetryThatFailsLeavesTheRewrittenReply() {
        proxy.enforce(house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, NO_WIPE));
        proxy.provider.answers(
                dialect.reply(stream, "", WIPE), Answer.json("{}").withStatus(500));

        assertThat(dialect.ask(proxy.url(), stream)).isEqualTo(new Heard(NOTICE, List.of(), Dialect.OUTPUT_TOKENS));
    }

    @Test
    void anAllowedCallBesideTheDeniedOneMeansNoRetry() {
        proxy.enforce(house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, NO_WIPE));
        proxy.provider.answers(dialect.reply(stream, "", WIPE, READ));

        assertThat(dialect.ask(proxy.url(), stream).calls()).containsExactly(READ);
        assertThat(proxy.provider.requests()).hasSize(1);
    }

    @Test
    void textFlowsBeforeTheReplyHasEnded() {
        assumeFalse(dialect instanceof BedrockDialect, "BedrockFramesTest has this for streams without lines");
        proxy.enforce(house(NO_WIPE));
        CompletableFuture<Void> heard = new CompletableFuture<>();
        proxy.provider.answers(dialect.reply(true, "Early.", WIPE).pausedAfter("Early.", heard));

        String all = proxy.lines(dialect)
                .peek(line -> {
                    if (line.contains("Early.")) heard.complete(null);
                })
                .collect(joining("\n"));

        assertThat(all).contains(NOTICE);
    }
}
