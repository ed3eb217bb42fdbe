package dev.toolgate.app.document;

import dev.toolgate.policy.Defaults;
import org.jspecify.annotations.Nullable;

/** The body that makes or changes a tenant. What it leaves out is null. */
public record TenantSettings(
        @Nullable String name,
        @Nullable Boolean observe,
        @Nullable Defaults defaults) {
    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static TenantSettings parse(byte[] bytes) {
        return Documents.parse(
                bytes,
                body -> body.fields(fields -> new TenantSettings(
                        fields.optional("name", Value::text),
                        fields.optional("observe", Value::bool),
                        fields.optional("defaults", DefaultsFormat::read))));
    }
}
