package dev.toolgate.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.testing.Answer;
import dev.toolgate.testing.ScriptedProvider;
import java.io.IOException;
import java.net.Authenticator;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardProxiesTest {
    private final ForwardProxies proxies =
            new ForwardProxies(Map.of("https_proxy", "gate.test:3128", "NO_PROXY", ".inner.test, exact.test:8443"));

    @ParameterizedTest
    @CsvSource({
        "https://api.test, true",
        "https://local_llm.inner.test:8000, false",
        "http://api.test, false",
        "https://a.inner.test, false",
        "https://inner.test, false",
        "https://winner.test, true",
        "https://exact.test:8443, false",
        "https://exact.test, true",
        "https://localhost, false"
    })
    void anAddressIsProxiedUnlessItIsExempt(URI address, boolean proxied) {
        assertThat(proxies.to(Endpoint.of(address)))
                .isEqualTo(proxied ? new ForwardProxies.Via(new Endpoint(false, "gate.test", 3128), null) : null);
    }

    @Test
    void aValueThatIsNoProxyIsRefusedWithoutBeingShown() {
        assertThatThrownBy(() -> new ForwardProxies(Map.of("HTTPS_PROXY", "socks5://me:secret@gate.test")))
                .hasMessage("HTTPS_PROXY must look like http://host:port");
    }

    @Test
    void aProxyMayHaveAnUnderscoreAndAnEscapedPassword() {
        assertThat(new ForwardProxies(Map.of("HTTP_PROXY", "me:p%40ss@way_out:3128"))
                        .to(new Endpoint(false, "a.test", 80)))
                .isEqualTo(new ForwardProxies.Via(new Endpoint(false, "way_out", 3128), "me:p@ss"));
    }

    @Test
    void theJdksOwnClientTakesTheProxyAndItsPassword() throws IOException {
        ProxySelector before = ProxySelector.getDefault();
        try (ScriptedProvider proxy = new ScriptedProvider()) {
            proxy.answers(
                    Answer.json("").withStatus(407).withHeader("Proxy-Authenticate", "Basic realm=\"out\""),
                    Answer.json("{}"));
            new ForwardProxies(Map.of("HTTP_PROXY", "me:pw@127.0.0.1:" + proxy.port())).applyToJdk();

            assertThat(URI.create("http://id.test/keys").toURL().openStream()).hasContent("{}");
            assertThat(proxy.last().target()).isEqualTo("http://id.test/keys");
            assertThat(proxy.last().header("Proxy-Authorization")).isEqualTo("Basic bWU6cHc=");
        } finally {
            ProxySelector.setDefault(before);
            Authenticator.setDefault(null);
        }
    }
}
