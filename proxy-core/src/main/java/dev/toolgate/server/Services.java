package dev.toolgate.server;

import dev.toolgate.judge.CallCounter;
import dev.toolgate.mcp.RateLimits;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.McpStore;
import dev.toolgate.spi.RequestLog;
import dev.toolgate.spi.SharedState;
import dev.toolgate.spi.VerifierStore;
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
        RequestLog requests,
        Health health,
        Supplier<String> dashboardUrl) {}
