package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;

/** A call and the verdict that it must get. A name that the document leaves out is empty. */
public record SavedTest(
        String tool, JsonNode arguments, String agent, String model, Surface surface, String server, Verdict expect) {}
