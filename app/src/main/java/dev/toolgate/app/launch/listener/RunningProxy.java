package dev.toolgate.app.launch.listener;

import dev.toolgate.server.ProxyServer;
import java.util.function.Supplier;

/** This node's proxy. It starts after the beans do, so it is asked for late. */
public record RunningProxy(Supplier<ProxyServer> source) implements Supplier<ProxyServer> {
    @Override
    public ProxyServer get() {
        return source.get();
    }
}
