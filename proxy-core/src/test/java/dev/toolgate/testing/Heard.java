package dev.toolgate.testing;

import java.util.List;

/** What a provider's own SDK made of a reply. */
public record Heard(String text, List<Call> calls, long outputTokens) {}
