package dev.toolgate.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The known agents, by key and by name. */
public final class Agents {
    public static final String KEY_PREFIX = "tg_";

    private final Map<String, Agent> byKeyHash = new HashMap<>();
    private final Set<String> names = new HashSet<>();
    private final List<Agent> all;
    private final List<Agent> observed;

    public Agents(List<Agent> agents) {
        all = List.copyOf(agents);
        observed = agents.stream().filter(Agent::observe).toList();
        for (Agent agent : agents) {
            agent.keyHashes().forEach(hash -> byKeyHash.put(hash, agent));
            names.add(agent.name().toLowerCase(Locale.ROOT));
        }
    }

    /** Keys are long and random, so a fast hash is enough to keep them. */
    public static String hash(String key) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(key.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }

    public @Nullable Agent withKey(String key) {
        return byKeyHash.get(hash(key));
    }

    public boolean isObserved(String tenant, String name) {
        return observed.stream()
                .anyMatch(agent -> agent.tenant().equals(tenant) && agent.name().equalsIgnoreCase(name));
    }

    /** Ignores case, as patterns do. */
    public boolean isTaken(String name) {
        return names.contains(name.toLowerCase(Locale.ROOT));
    }

    /** In alphabetical order. */
    public List<String> namesIn(String tenant) {
        return all.stream()
                .filter(agent -> agent.tenant().equals(tenant))
                .map(Agent::name)
                .sorted()
                .toList();
    }
}
