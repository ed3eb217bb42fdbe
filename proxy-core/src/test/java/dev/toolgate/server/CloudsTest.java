package dev.toolgate.server;

import static dev.toolgate.testing.Rules.NOTICE;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.json.Json;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Access;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.provider.CloudCredentials;
import dev.toolgate.provider.StoredKey;
import dev.toolgate.provider.Upstream;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.HttpSigner;

/** The clouds' routes and credentials. {@link BothLayersTest} has what holds for Bedrock's formats. */
class CloudsTest {
    private static final String KEY = "tg_agents-key";
    private static final String VERTEX =
            "/v1/projects/p/locations/l/publishers/google/models/gemini-test:generateContent";

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    @AutoClose
    private final ScriptedProvider tokens = new ScriptedProvider();

    @TempDir
    Path folder;

    @BeforeEach
    void anAgent() {
        proxy.agents.add(new Agent("builder", Tenant.DEFAULT, false, false, Set.of(Agents.hash(KEY))));
    }

    @ParameterizedTest
    @CsvSource({
        "AZURE, Chat, /openai/deployments/prod/chat/completions?api-version=2024-10-21, prod",
        "AZURE, Chat, /openai/v1/chat/completions, test-model",
        "AZURE, Chat, /models/chat/completions, test-model",
        "AZURE, Responses, /openai/responses?api-version=preview, test-model",
        "AZURE, Anthropic, /anthropic/v1/messages, test-model",
        "VERTEX, Gemini, " + VERTEX + ", gemini-test",
        "VERTEX, Invoke, /v1/projects/p/locations/l/publishers/anthropic/models/claude-test@1:rawPredict, claude-test@1",
        "BEDROCK, Invoke, /model/us.anthropic.claude-test-v1%3A0/invoke, us.anthropic.claude-test-v1:0",
        "BEDROCK, Converse, /model/arn%3Aaws%3Abedrock%3Ar%3A1%3Aprofile%2Fabc/converse, arn:aws:bedrock:r:1:profile/abc"
    })
    void aRouteGoesUnchangedWithTheStoredKeyAndIsJudged(Api api, String format, String path, String model) {
        Dialect dialect = Dialects.WITH_BEDROCK.stream()
                .filter(each -> each.toString().equals(format))
                .findFirst()
                .orElseThrow();
        proxy.upstreams.clear();
        proxy.upstream("cloud", api, proxy.provider.url(), "stored-secret", "*");
        proxy.enforce(house(deny("bash")));
        proxy.provider.answers(dialect.reply(false, "", Call.bash("wipe it")));

        var reply = proxy.post(
                path,
                dialect.request(false, "bash", "read"),
                api.auth().header(),
                api.auth().value(KEY));

        assertThat(reply.body()).contains(NOTICE).doesNotContain("wipe it");
        assertThat(proxy.provider.last().target()).isEqualTo(path);
        assertThat(proxy.provider.last().header(api.auth().header()))
                .isEqualTo(api.auth().value("stored-secret"));
        assertThat(dialect.declared(proxy.provider.last().json())).containsExactly("read");
        assertThat(proxy.events.get(0).context().model()).isEqualTo(model);
    }

    @Test
    void eachAttemptIsSignedForItsOwnBody() {
        use(Api.BEDROCK, new CloudCredentials(null).aws(address(Auth.AWS), "eu-west-1"));
        proxy.enforce(house(Policy.Definitions.STRIP, Policy.OnBlock.RETRY, deny("bash")));
        proxy.provider.answers(
                Dialects.CONVERSE.reply(false, "", Call.bash("ls")), Dialects.CONVERSE.reply(false, "Fine."));

        var reply = proxy.post(
                "/model/test-v1%3A0/converse",
                Dialects.CONVERSE.request(false, "bash"), "Authorization", "Bearer " + KEY);

        assertThat(reply.body()).contains("Fine.");
        assertThat(proxy.provider.requests())
                .hasSize(2)
                .allSatisfy(sent -> assertThat(sent.header("Authorization")).isEqualTo(signature(sent)));
    }

    /** With the made-up credentials that the build gives every test. */
    private static String signature(ScriptedProvider.Request sent) {
        Instant time = java.time.format.DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmssX")
                .parse(sent.header("X-Amz-Date"), Instant::from);
        return AwsV4HttpSigner.create()
                .sign(signing -> signing.identity(
                                AwsSessionCredentials.create("made-up-id", "made-up-secret", "made-up-session"))
                        .request(SdkHttpRequest.builder()
                                .method(SdkHttpMethod.POST)
                                .uri("http://" + sent.header("Host") + sent.target())
                                .build())
                        .payload(ContentStreamProvider.fromUtf8String(sent.body()))
                        .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "bedrock")
                        .putProperty(AwsV4HttpSigner.REGION_NAME, "eu-west-1")
                        .putProperty(HttpSigner.SIGNING_CLOCK, java.time.Clock.fixed(time, java.time.ZoneOffset.UTC)))
                .request()
                .firstMatchingHeader("Authorization")
                .orElseThrow();
    }

    @Test
    void whatCannotCrossIsRefusedInBedrocksShapeAndByName() {
        proxy.enforce(house(deny("bash")));

        var signed = proxy.post(
                Dialects.CONVERSE.path(false),
                Dialects.CONVERSE.request(false),
                "Authorization",
                "AWS4-HMAC-SHA256 Credential=a");
        var nova = proxy.post("/model/amazon.nova-pro-v1:0/invoke", Dialects.CONVERSE.request(false));
        var unserved = proxy.get("/inference-profiles");

        assertThat(List.of(signed, nova, unserved)).allSatisfy(reply -> {
            assertThat(reply.statusCode()).isBetween(400, 404);
            assertThat(reply.headers().firstValue("x-amzn-errortype")).isPresent();
            assertThat(Json.tryRead(reply.body()).path("message").asText()).contains("Toolgate");
        });
        assertThat(proxy.provider.requests()).isEmpty();
    }

    @Test
    void googlesTokenIsFetchedOnceAndOnlyForAnAgentWithAKey() throws Exception {
        google(token("first", 3600));

        proxy.post(VERTEX, Dialects.GEMINI.request(false), "Authorization", "Bearer own");
        assertThat(proxy.provider.requests().remove(0).header("Authorization")).isEqualTo("Bearer own");
        assertThat(tokens.requests()).isEmpty();
        IntStream.range(0, 8).parallel().forEach(i -> askVertex());

        assertThat(proxy.provider.requests())
                .hasSize(8)
                .allMatch(sent -> sent.header("Authorization").equals("Bearer first"));
        assertThat(tokens.requests())
                .singleElement()
                .matches(asked -> asked.body().contains("jwt-bearer"));
    }

    @Test
    void aTokenNearItsEndServesWhileTheNextIsFetched() throws Exception {
        CompletableFuture<Void> issued = new CompletableFuture<>();
        google(token("first", 120));
        askVertex();
        tokens.script(request -> issued.thenApply(go -> token("second", 3600)).join());

        askVertex();
        assertThat(proxy.provider.last().header("Authorization")).isEqualTo("Bearer first");
        issued.complete(null);

        org.awaitility.Awaitility.await()
                .until(() -> askVertex().statusCode() == 200
                        && proxy.provider.last().header("Authorization").equals("Bearer second"));
        assertThat(tokens.requests()).hasSize(2);
    }

    @Test
    void aRefusedTokenNamesTheCause() throws Exception {
        google(Answer.json("{\"error\":\"invalid_grant\",\"error_description\":\"The account is disabled\"}")
                .withStatus(400));

        var reply = askVertex();

        assertThat(reply.statusCode()).isEqualTo(502);
        assertThat(reply.body())
                .contains("needs Google credentials", "The account is disabled")
                .doesNotContain("PRIVATE KEY");
        assertThat(proxy.provider.requests()).isEmpty();
    }

    private static HttpResponse<String> askVertex() {
        return proxy.post(VERTEX, Dialects.GEMINI.request(false), "Authorization", "Bearer " + KEY);
    }

    private static Answer token(String value, int seconds) {
        return Answer.json(Dialect.json("{'access_token':%s,'expires_in':%s}", value, seconds)
                .toString());
    }

    private void google(Answer answer) throws Exception {
        KeyPairGenerator keys = KeyPairGenerator.getInstance("RSA");
        keys.initialize(1024);
        String pem = "-----BEGIN PRIVATE KEY-----\n"
                + Base64.getMimeEncoder()
                        .encodeToString(keys.generateKeyPair().getPrivate().getEncoded())
                + "\n-----END PRIVATE KEY-----\n";
        Path file = Files.writeString(
                folder.resolve("account.json"),
                Dialect.json(
                                "{'type':'service_account','client_id':'1','client_email':'a@example.com','private_key_id':'k','private_key':%s,'token_uri':%s}",
                                pem, tokens.url() + "/token")
                        .toString());
        use(Api.VERTEX, new CloudCredentials(file.toString()).google(address(Auth.GOOGLE)));
        tokens.answers(answer);
        proxy.provider.answers(Dialects.GEMINI.reply(false, "Fine."));
    }

    private static StoredKey address(Auth auth) {
        return new StoredKey(URI.create(proxy.provider.url()), null, auth, Map.of());
    }

    private static void use(Api api, Access access) {
        proxy.upstreams.clear();
        proxy.upstreams.add(new Upstream("cloud", api, access, TextPattern.ANY, Map.of()));
    }
}
