package dev.toolgate.app.launch.listener;

import dev.toolgate.app.launch.Certificate;
import dev.toolgate.server.Health;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.web.embedded.undertow.UndertowServletWebServerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.wildfly.common.net.CidrAddress;

/** Sets the listener up. The checks are answered on its I/O thread, so that busy pages cannot make a node look dead. */
public record AdminListener(@Nullable Certificate certificate, List<CidrAddress> trustedProxies, Health health)
        implements WebServerFactoryCustomizer<UndertowServletWebServerFactory> {
    private static final String BUNDLE = "flags";

    @Override
    public void customize(UndertowServletWebServerFactory factory) {
        factory.addDeploymentInfoCustomizers(deployment ->
                deployment.addInitialHandlerChainWrapper(pages -> health.before(new Forwarded(trustedProxies, pages))));
        if (certificate == null) return;
        factory.setSsl(Ssl.forBundle(BUNDLE));
        factory.setSslBundles(new DefaultSslBundleRegistry(BUNDLE, certificate.bundle()));
    }
}
