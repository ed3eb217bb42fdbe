package dev.toolgate.app.configuration;

import java.util.List;

/** Published inside the transaction of a change that is about to commit, so a listener's writes commit with it. */
public record Revised(long revision, String actor, String tenant, List<Change.Item> items) {}
