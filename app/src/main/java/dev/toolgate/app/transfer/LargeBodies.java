package dev.toolgate.app.transfer;

import io.undertow.servlet.api.DeploymentInfo;
import java.util.List;
import org.springframework.boot.web.embedded.undertow.UndertowDeploymentInfoCustomizer;
import org.springframework.stereotype.Component;

/**
 * Undertow drops the connection of a body over 2 MiB. These routes bound what they read by themselves, so they may
 * be sent more, and the sender hears why a body is too large.
 */
@Component
class LargeBodies implements UndertowDeploymentInfoCustomizer {
    private static final List<String> ROUTES = List.of(
            "/api/import",
            "/api/evaluate",
            "/api/replay",
            "/api/policies",
            "/api/upstreams",
            "/policies",
            "/ui/transfer");
    private static final long MAX_DISCARDED_BYTES = 1L << 30;

    @Override
    public void customize(DeploymentInfo deployment) {
        deployment.addInitialHandlerChainWrapper(next -> exchange -> {
            if (ROUTES.stream().anyMatch(exchange.getRequestPath()::startsWith))
                exchange.setMaxEntitySize(MAX_DISCARDED_BYTES);
            next.handleRequest(exchange);
        });
    }
}
