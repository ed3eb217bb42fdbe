package dev.toolgate.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
        "http://api.test, false",
        "https://a.inner.test, false",
        "https://inner.test, false",
        "https://winner.test, true",
        "https://exact.test:8443, false",
        "https://exact.test, true",
        "https://localhost, false"
    })
    void anAddressIsProxiedUnlessItIsExempt(URI address, boolean proxied) {
        assertThat(proxies.forAddress(address)).isEqualTo(proxied ? URI.create("http://gate.test:3128") : null);
    }

    @Test
    void aValueThatIsNoProxyIsRefusedWithoutBeingShown() {
        assertThatThrownBy(() -> new ForwardProxies(Map.of("HTTPS_PROXY", "socks5://me:secret@gate.test")))
                .hasMessage("HTTPS_PROXY must look like http://host:port");
    }
}
