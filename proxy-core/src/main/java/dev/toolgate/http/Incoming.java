package dev.toolgate.http;

import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.transport.ClientReply;
import io.undertow.server.HttpServerExchange;
import java.util.function.Consumer;

/** A request whose caller is known. {@code refuse} answers it with an error in its route's shape. */
record Incoming(
        HttpServerExchange exchange,
        ClientReply reply,
        String requestId,
        Snapshot snapshot,
        Caller caller,
        Consumer<Throwable> refuse) {}
