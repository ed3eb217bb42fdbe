package dev.toolgate.app.policies;

import dev.toolgate.policy.Policy;

/** A policy as it was read. An edit of it must bring {@code version} back. */
public record StoredPolicy(long id, long version, Policy policy) {}
