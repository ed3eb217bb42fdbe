package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.failure.Reason;
import dev.toolgate.provider.Access;
import dev.toolgate.provider.Auth;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.transport.EndToEnd;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds Toolgate's keys wherever a client puts its provider's, and sees that none goes upstream. */
final class Credentials {

    private static final HttpString OWN = new HttpString("X-Toolgate-Key");
    private static final List<HttpString> PLACES = Stream.of(Auth.values())
            .map(Auth::header)
            .distinct()
            .map(HttpString::new)
            .toList();
    private static final String SIGNATURE = "AWS4-";
    private static final Pattern QUERY_KEY = Pattern.compile("(?:^|&)key=([^&]*)");

    private Credentials() {}

    static List<String> agentKeys(HttpServerExchange exchange) {
        List<String> keys = new ArrayList<>(presented(exchange));
        keys.removeIf(key -> !key.startsWith(Agents.KEY_PREFIX));
        for (String key : exchange.getRequestHeaders().eachValue(OWN)) {
            if (!key.isBlank()) keys.add(token(key));
        }
        return keys;
    }

    /** The end-to-end headers, less any that holds an agent's key. */
    static HeaderMap withoutKeys(HttpServerExchange exchange) {
        HeaderMap headers = new HeaderMap();
        EndToEnd.copy(exchange.getRequestHeaders(), headers);
        headers.remove(Headers.CONTENT_ENCODING);

        for (String key : agentKeys(exchange)) {
            for (HttpString name : List.copyOf(headers.getHeaderNames())) {
                if (headers.get(name).stream().anyMatch(value -> value.contains(key))) headers.remove(name);
            }
        }
        return headers;
    }

    /** A client's AWS signature covers Toolgate's host, so it is refused unless a stored credential takes its place. */
    static void dropSignature(HeaderMap headers, boolean replaced) {
        if (!String.valueOf(headers.getFirst(Headers.AUTHORIZATION)).startsWith(SIGNATURE)) return;
        if (!replaced)
            throw Reason.BAD_REQUEST.because(
                    "Toolgate cannot pass an AWS signature on, since that covers the host and the body. Send a Bedrock API key as"
                            + " a bearer token (AWS_BEARER_TOKEN_BEDROCK). Or give the upstream auth: aws, and send an agent's Toolgate key as that token");
        List.of("Authorization", "X-Amz-Date", "X-Amz-Security-Token", "X-Amz-Content-Sha256")
                .forEach(headers::remove);
    }

    /** Only a caller with a key may spend the stored credential. */
    static Access.Grant grant(HttpServerExchange exchange, Caller caller) {
        return caller.agent() == null
                ? Access.Grant.NOTHING
                : bringsOwn(exchange) ? Access.Grant.HEADERS : Access.Grant.ALL;
    }

    /** The client's query, less an agent's key. */
    static String query(HttpServerExchange exchange) {
        String query = exchange.getQueryString();
        if (query.isEmpty()) return "";
        return QUERY_KEY
                .matcher(query)
                .replaceAll(key -> decode(key.group(1)).startsWith(Agents.KEY_PREFIX) ? "" : "$0")
                .replaceFirst("^&", "");
    }

    private static boolean bringsOwn(HttpServerExchange exchange) {
        List<String> presented = presented(exchange);
        return !presented.isEmpty() && presented.stream().noneMatch(key -> key.startsWith(Agents.KEY_PREFIX));
    }

    private static List<String> presented(HttpServerExchange exchange) {
        List<String> keys = new ArrayList<>(2);
        for (HttpString place : PLACES) {
            for (String value : exchange.getRequestHeaders().eachValue(place)) keys.add(token(value));
        }
        if (!exchange.getQueryString().isEmpty())
            QUERY_KEY.matcher(exchange.getQueryString()).results().forEach(key -> keys.add(decode(key.group(1))));
        keys.removeIf(key -> key.isEmpty() || key.startsWith(SIGNATURE));
        return keys;
    }

    private static String token(String value) {
        return (value.regionMatches(true, 0, "Bearer", 0, 6) ? value.substring(6) : value).strip();
    }

    private static String decode(String value) {
        try {
            return URLDecoder.decode(value, UTF_8);
        } catch (IllegalArgumentException e) {
            throw Reason.BAD_REQUEST.because("The query's key is not valid URL encoding");
        }
    }
}
