package dev.toolgate.app.web.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.calls.EventFilter;
import io.modelcontextprotocol.json.schema.jackson2.DefaultJsonSchemaValidator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

class OpenApiTest {
    private static final RunningToolgate TOOLGATE = RunningToolgate.get();
    private static final JsonNode DESCRIPTION =
            TOOLGATE.apiGet("/api/openapi.json").json();

    @Test
    void itHasEveryRouteOfTheApiAndNoOther() {
        List<String> served = new ArrayList<>();
        TOOLGATE.bean(RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .forEach(mapping -> {
                    for (String pattern : mapping.getPatternValues()) {
                        if (pattern.matches("/api/.*|/policies|/metrics"))
                            mapping.getMethodsCondition()
                                    .getMethods()
                                    .forEach(method -> served.add(method.name().toLowerCase(Locale.ROOT) + " "
                                            + pattern.replaceAll(":[^}]*}", "}")));
                    }
                });
        List<String> described = new ArrayList<>();
        DESCRIPTION
                .get("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .fieldNames()
                        .forEachRemaining(method -> described.add(method + " " + path.getKey())));
        assertThat(described).contains("post /api/import").containsExactlyInAnyOrderElementsOf(served);
        assertThat(DESCRIPTION.get("paths").findValuesAsText("operationId"))
                .hasSameSizeAs(served)
                .doesNotHaveDuplicates();
    }

    @Test
    void itsReferencesResolveAndItsNamesAreSnakeCase() {
        assertThat(DESCRIPTION.findValuesAsText("$ref"))
                .isNotEmpty()
                .allSatisfy(reference -> assertThat(
                                DESCRIPTION.at(reference.substring(1)).isObject())
                        .as(reference)
                        .isTrue());
        assertThat(DESCRIPTION.findValues("properties"))
                .isNotEmpty()
                .allSatisfy(properties ->
                        assertThat(properties.fieldNames()).toIterable().allMatch(name -> name.matches("[$a-z0-9_]+")));
        assertThat(DESCRIPTION
                        .at("/components/parameters/EventFilters/schema/properties")
                        .fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(EventFilter.KEYS);
    }

    @Test
    void realAnswersFitTheirSchemas() {
        List<String> checked = new ArrayList<>();
        DESCRIPTION.get("paths").properties().forEach(path -> {
            JsonNode get = path.getValue().path("get");
            JsonNode schema = get.at("/responses/200/content/application~1json/schema");
            if (schema.isMissingNode()
                    || get.path("parameters").findValuesAsText("required").contains("true")) return;
            var answer = TOOLGATE.apiGet(path.getKey());
            if (answer.status() == 404) return;
            assertFits(schema, answer.json(), path.getKey());
            checked.add(path.getKey());
        });
        assertThat(checked).contains("/api/tenants", "/api/upstreams", "/api/overview", "/api/status");
        assertFits(
                DESCRIPTION.at("/paths/~1api~1evaluate/post/responses/200/content/application~1json/schema"),
                TOOLGATE.apiPost("/api/evaluate", "{\"tool\": \"bash\"}").json(),
                "an evaluation");
        assertFits(
                DESCRIPTION.at("/components/responses/Problem/content/application~1problem+json/schema"),
                TOOLGATE.apiPost("/api/import", "polices: []").json(),
                "a problem");
    }

    private static void assertFits(JsonNode schema, JsonNode answer, String what) {
        ObjectNode whole = schema.<ObjectNode>deepCopy().set("components", DESCRIPTION.get("components"));
        ObjectMapper json = new ObjectMapper();
        var result = new DefaultJsonSchemaValidator(json)
                .validate(json.convertValue(whole, new TypeReference<Map<String, Object>>() {}), answer);
        assertThat(result.valid()).as("%s: %s", what, result.errorMessage()).isTrue();
    }
}
