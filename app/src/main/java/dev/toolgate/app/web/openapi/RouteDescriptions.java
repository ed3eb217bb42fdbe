package dev.toolgate.app.web.openapi;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.toolgate.app.document.DocumentSchema;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Adds what no signature shows: summaries, bodies that are read raw, and filters. */
final class RouteDescriptions {
    private RouteDescriptions() {}

    static ObjectNode layOver(ObjectNode generated) throws IOException {
        // Its one server is the address of whoever asked first. With none, the API is where the description is.
        generated.remove("servers");
        for (String name : List.of("routes.yaml", "components.yaml")) {
            try (InputStream file = requireNonNull(RouteDescriptions.class.getResourceAsStream(name))) {
                merge(generated, new YAMLMapper().readTree(file));
            }
        }
        addDocument(generated.withObject("/components/schemas"));
        return generated;
    }

    /** The document's own JSON Schema, as Document, Document.policy and so on. */
    private static void addDocument(ObjectNode schemas) throws IOException {
        ObjectNode document = (ObjectNode) new ObjectMapper()
                .readTree(DocumentSchema.text().replace("#/definitions/", "#/components/schemas/Document."));
        document.remove("definitions")
                .properties()
                .forEach(part -> schemas.set("Document." + part.getKey(), part.getValue()));
        schemas.set("Document", document.without("$schema"));
    }

    /** Objects are merged and lists joined, but a body's {@code content} is replaced. */
    private static void merge(ObjectNode into, JsonNode overlay) {
        overlay.properties().forEach(entry -> {
            JsonNode old = into.get(entry.getKey());
            if (old instanceof ObjectNode object && !entry.getKey().equals("content")) merge(object, entry.getValue());
            else if (old instanceof ArrayNode list) entry.getValue().forEach(list::add);
            else into.set(entry.getKey(), entry.getValue());
        });
    }
}
