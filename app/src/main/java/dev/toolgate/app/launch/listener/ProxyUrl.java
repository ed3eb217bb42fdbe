package dev.toolgate.app.launch.listener;

import java.util.function.Supplier;

/** Where agents reach this node. It is asked for late, because the port is known only once the proxy listens. */
public record ProxyUrl(Supplier<String> source) {}
