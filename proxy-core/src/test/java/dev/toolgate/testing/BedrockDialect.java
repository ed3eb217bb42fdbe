package dev.toolgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.auth.token.credentials.StaticTokenProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeAsyncClient;
import software.amazon.awssdk.services.bedrockruntime.auth.scheme.BedrockRuntimeAuthSchemeProvider;
import software.amazon.eventstream.HeaderValue;
import software.amazon.eventstream.Message;

/** What Bedrock's two dialects share. Their frames are written and read by AWS's own library. */
public abstract class BedrockDialect extends Dialect {
    private static final Pattern CHUNK = Pattern.compile("\"bytes\":\"([^\"]*)\"");

    static BedrockRuntimeAsyncClient client(String url) {
        return BedrockRuntimeAsyncClient.builder()
                .endpointOverride(URI.create(url))
                .region(Region.US_EAST_1)
                .authSchemeProvider(BedrockRuntimeAuthSchemeProvider.defaultProvider(List.of("httpBearerAuth")))
                .tokenProvider(StaticTokenProvider.create(new BearerToken("own-key")))
                .httpClient(Connections.SHARED)
                .overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()))
                .build();
    }

    private static final class Connections {
        static final software.amazon.awssdk.http.async.SdkAsyncHttpClient SHARED =
                software.amazon.awssdk.http.nio.netty.NettyNioAsyncHttpClient.create();
    }

    private record BearerToken(String token) implements software.amazon.awssdk.auth.token.credentials.SdkToken {
        @Override
        public java.util.Optional<java.time.Instant> expirationTime() {
            return java.util.Optional.empty();
        }
    }

    public static byte[] frame(String event, JsonNode payload) {
        var headers =
                Map.of(":message-type", HeaderValue.fromString("event"), ":event-type", HeaderValue.fromString(event));
        var bytes =
                new Message(new java.util.TreeMap<>(headers), payload.toString().getBytes(UTF_8)).toByteBuffer();
        byte[] frame = new byte[bytes.remaining()];
        bytes.get(frame);
        return frame;
    }

    static Answer frames(List<byte[]> frames) {
        return new Answer(200, Map.of("Content-Type", "application/vnd.amazon.eventstream"), frames, false);
    }

    @Override
    public String legible(String reply) {
        return CHUNK.matcher(reply)
                .replaceAll(chunk ->
                        Matcher.quoteReplacement(new String(Base64.getDecoder().decode(chunk.group(1)), UTF_8)));
    }
}
