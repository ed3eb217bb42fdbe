package dev.toolgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.undertow.Undertow;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class HealthTest {
    @Test
    void aNodeThatHasLostAThreadIsNeitherAliveNorReady() throws Exception {
        var ends = new CompletableFuture<Void>();
        var vital = new Thread(ends::join);
        vital.start();
        var health = new Health(() -> true);
        health.watch(List.of(vital));
        health.enter(Health.Phase.READY);
        Undertow server = Undertow.builder()
                .addHttpListener(0, "127.0.0.1", health.before(exchange -> {}))
                .build();
        server.start();
        try {
            assertThat(get(server, "/healthz").statusCode()).isEqualTo(200);
            ends.complete(null);
            vital.join();

            assertThat(get(server, "/healthz"))
                    .returns(503, HttpResponse::statusCode)
                    .returns("{\"status\":\"a thread has died\"}", HttpResponse::body);
            assertThat(get(server, "/readyz").statusCode()).isEqualTo(503);
        } finally {
            server.stop();
        }
    }

    private static HttpResponse<String> get(Undertow server, String path) throws Exception {
        int port = ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
