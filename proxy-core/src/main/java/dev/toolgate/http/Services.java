package dev.toolgate.http;

import dev.toolgate.event.EventSink;
import dev.toolgate.snapshot.Snapshot;
import java.util.function.Supplier;
import dev.toolgate.event.VerifierStore;

/** What the data path needs from the app. No method of these may block. */
public record Services(Supplier<Snapshot> snapshots, EventSink events, VerifierStore verifications) {}
