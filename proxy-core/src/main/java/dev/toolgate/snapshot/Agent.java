package dev.toolgate.snapshot;

import java.util.Set;

/**
 * A caller that has, or had, a key.
 *
 * @param keyHashes {@link Agents#hash} of each key that is not revoked
 * @param xmlCalls whether its replies are read for calls written as XML, whatever its name
 */
public record Agent(String name, String tenant, boolean observe, boolean xmlCalls, Set<String> keyHashes) {}
