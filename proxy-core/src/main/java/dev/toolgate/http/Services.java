package dev.toolgate.http;

import dev.toolgate.enforce.CallCounter;
import dev.toolgate.event.ApprovalStore;
import dev.toolgate.event.EventSink;
import dev.toolgate.event.McpStore;
import dev.toolgate.event.SharedState;
import dev.toolgate.event.VerifierStore;
import dev.toolgate.mcp.RateLimits;
import dev.toolgate.snapshot.Snapshot;
import java.util.function.Supplier;

/** What the data path needs from the app. No method of these may block. */
public record Services(
        Supplier<Snapshot> snapshots,
        EventSink events,
        VerifierStore verifications,
        McpStore mcp,
        ApprovalStore approvals,
        CallCounter calls,
        RateLimits rateLimits,
        SharedState state,
        Health health) {}
