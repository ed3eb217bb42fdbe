package dev.toolgate.app.document;

import dev.toolgate.policy.Rule;
import org.jspecify.annotations.Nullable;

/**
 * One of ShieldAgent's policies, which is one rule here.
 *
 * @param tenant an id or a name; null for the tenant of the request
 * @param agent an id or a name; null for the whole tenant
 * @param rule without an id, which it gets in its policy
 */
public record ShieldAgentRule(
        int line, @Nullable String tenant, @Nullable String agent, Rule rule) {}
