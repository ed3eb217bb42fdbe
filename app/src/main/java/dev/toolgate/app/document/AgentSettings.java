package dev.toolgate.app.document;

import org.jspecify.annotations.Nullable;

/** The body that makes or changes an agent. What it leaves out is null. */
public record AgentSettings(
        @Nullable String name,
        @Nullable String tenant,
        @Nullable Boolean observe,
        @Nullable Boolean xmlCalls) {
    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static AgentSettings parse(byte[] bytes) {
        return Documents.parse(
                bytes,
                body -> body.fields(fields -> new AgentSettings(
                        fields.optional("name", Value::text),
                        fields.optional("tenant", Value::text),
                        fields.optional("observe", Value::bool),
                        fields.optional("xml_calls", Value::bool))));
    }
}
