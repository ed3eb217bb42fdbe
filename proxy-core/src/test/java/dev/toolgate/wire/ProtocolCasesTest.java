package dev.toolgate.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.server.TestProxy;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Heard;
import java.net.URI;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the files in resources/cases through a real proxy. {@link ProtocolCase} says how to write one. */
class ProtocolCasesTest {
    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    static Stream<Arguments> ofOneFormat() {
        return Dialects.ALL.stream()
                .flatMap(dialect -> ProtocolCase.read(dialect.toString().toLowerCase(Locale.ROOT)).entrySet().stream()
                        .map(entry -> Arguments.of(dialect, entry.getKey(), entry.getValue())));
    }

    static Stream<Arguments> ofEveryFormat() {
        return ProtocolCase.read("xml").entrySet().stream()
                .flatMap(entry -> Dialects.ALL.stream()
                        .flatMap(dialect -> Stream.of(false, true)
                                .map(stream -> Arguments.of(dialect, entry.getKey(), stream, entry.getValue()))));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("ofOneFormat")
    void wire(Dialect dialect, String name, ProtocolCase first) {
        proxy.enforce(first.policy());
        for (ProtocolCase step = first; step != null; step = step.then()) {
            boolean stream = !step.stream().isEmpty() || !step.array().isEmpty();
            Answer answer = step.whole() != null && !step.whole().isNull()
                    ? Envelopes.whole(dialect, step.whole())
                    : !stream
                            ? dialect.reply(false, "Fine.")
                            : step.array().isEmpty()
                                    ? Envelopes.stream(dialect, step.stream())
                                    : Envelopes.array(dialect, step.array());
            proxy.provider.answers(
                    answer,
                    step.array().isEmpty()
                            ? Envelopes.stream(dialect, step.next())
                            : Envelopes.array(dialect, step.next()));
            check(dialect + ": " + name, dialect, stream, step, answer);
        }
    }

    @ParameterizedTest(name = "{0}: {1}, stream {2}")
    @MethodSource("ofEveryFormat")
    void xml(Dialect dialect, String name, boolean stream, ProtocolCase given) {
        proxy.enforce(given.policy());
        Answer answer = dialect.reply(stream, given.says());
        proxy.provider.answers(answer);
        check(dialect + ": " + name, dialect, stream, given, answer);
    }

    @Test
    void aWebSocketIsToldToUseHttp() {
        URI address = URI.create(proxy.url().replace("http", "ws") + "/v1/responses");

        Throwable refusal = proxy.http
                .newWebSocketBuilder()
                .buildAsync(address, new WebSocket.Listener() {})
                .handle((socket, failed) -> failed.getCause())
                .join();

        assertThat(((WebSocketHandshakeException) refusal).getResponse().statusCode())
                .isEqualTo(426);
        assertThat(proxy.provider.requests()).isEmpty();
    }

    private static void check(String name, Dialect dialect, boolean stream, ProtocolCase given, Answer answer) {
        HttpResponse<String> reply = send(dialect, stream, given);
        String body = reply.body();
        String about = name + "\n" + body;

        assertThat(reply.statusCode()).as(about).isEqualTo(given.status() == null ? 200 : given.status());
        if (!given.upstream().isEmpty())
            assertValues(name, proxy.provider.last().json(), given.upstream());
        assertValues(about, Envelopes.open(body), given.client());
        if (given.unchanged()) assertThat(body).as(name).isEqualTo(answer.text());
        given.has().forEach(text -> assertThat(body).as(name).contains(text));
        given.lacks().forEach(text -> assertThat(body).as(name).doesNotContain(text));
        if (!given.recorded().isEmpty())
            assertThat(proxy.events)
                    .as(name)
                    .map(event -> (event.outcome() + " " + event.origin() + " "
                                    + event.call().tool().name())
                            .toLowerCase(Locale.ROOT))
                    .isEqualTo(given.recorded());
        if (given.text() == null) return;
        proxy.provider.answers(stream ? Answer.events(List.of(body)) : Answer.json(body));
        Heard heard = dialect.ask(proxy.provider.url(), stream);
        assertThat(heard.text()).as(about).isEqualTo(given.text());
        assertThat(heard.calls())
                .as(about)
                .map(call -> call.name() + " " + call.arguments())
                .isEqualTo(given.calls());
    }

    private static HttpResponse<String> send(Dialect dialect, boolean stream, ProtocolCase given) {
        String[] headers = given.headers().entrySet().stream()
                .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
                .toArray(String[]::new);
        if (given.get() != null) return proxy.get(given.get(), headers);
        ObjectNode request = dialect.request(stream);
        if (given.request() != null) request.setAll(given.request());
        return proxy.post(given.path() != null ? given.path() : dialect.path(stream), request, headers);
    }

    private static void assertValues(String about, JsonNode actual, Map<String, JsonNode> expected) {
        expected.forEach((pointer, value) -> assertThat(actual.at(pointer).toString())
                .as("%s of %s", pointer, about)
                .isEqualTo(value.isNull() ? "" : value.toString()));
    }
}
