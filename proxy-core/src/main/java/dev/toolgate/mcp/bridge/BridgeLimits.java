package dev.toolgate.mcp.bridge;

import java.time.Duration;

/**
 * The bounds on stdio servers.
 *
 * @param processes how many may run at once; the longest idle gives way to a new one
 * @param links how many sessions and stateless agents are remembered, with or without a process
 * @param idle how long an unused process lives
 * @param silence how long a request may go unanswered, where the server has no timeout of its own
 * @param stall how long a client that does not read may hold up its process
 * @param bytes the longest line from a process, and the most that may wait for it to read
 */
record BridgeLimits(int processes, int links, Duration idle, Duration silence, Duration stall, int bytes) {
    static final BridgeLimits STOCK = new BridgeLimits(
            64, 4096, Duration.ofMinutes(10), Duration.ofMinutes(10), Duration.ofSeconds(30), 32 << 20);
}
