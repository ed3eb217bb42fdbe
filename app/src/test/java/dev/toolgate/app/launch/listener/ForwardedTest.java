package dev.toolgate.app.launch.listener;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import io.undertow.Undertow;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wildfly.common.net.Inet;

class ForwardedTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        127.0.0.1/32 | 192.0.2.1               | 192.0.2.1 https gate.test
        127.0.0.1/32 | 192.0.2.9, 192.0.2.1    | 192.0.2.1 https gate.test
        127.0.0.0/8  | 2001:db8::1, 127.0.0.2  | 2001:db8:0:0:0:0:0:1 https gate.test
        127.0.0.1/32 | 192.0.2.9, unknown      | 127.0.0.1 https gate.test
        10.0.0.0/8   | 192.0.2.1               | 127.0.0.1 http 127.0.0.1
        """)
    void onlyWhatATrustedProxyWroteIsBelieved(String trusted, String hops, String seen) {
        Undertow server = Undertow.builder()
                .setIoThreads(1)
                .setWorkerThreads(1)
                .addHttpListener(
                        0,
                        "127.0.0.1",
                        new Forwarded(
                                List.of(Inet.parseCidrAddress(trusted)),
                                exchange -> exchange.getResponseSender()
                                        .send(exchange.getSourceAddress()
                                                        .getAddress()
                                                        .getHostAddress() + " " + exchange.getRequestScheme() + " "
                                                + exchange.getHostName())))
                .build();
        server.start();
        try {
            int port = ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
            var reply = RunningToolgate.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port))
                    .headers("X-Forwarded-For", hops, "X-Forwarded-Proto", "https", "X-Forwarded-Host", "gate.test"));
            assertThat(reply.body()).isEqualTo(seen);
        } finally {
            server.stop();
        }
    }
}
