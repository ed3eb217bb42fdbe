package dev.toolgate.app.transfer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.Documents;
import dev.toolgate.json.Json;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransferApiTest {
    private final RunningToolgate app = RunningToolgate.get();

    private static String denying(String... names) {
        return Stream.of(names)
                .map(name -> "{name: " + name + ", rules: [{tool: bash, action: deny}]}")
                .collect(joining(", ", "policies: [", "]\n"));
    }

    private JsonNode evaluate(String json) {
        return app.apiPost("/api/evaluate", json).json();
    }

    private String decider() {
        return evaluate("{\"tool\": \"bash\"}").get("policy").textValue();
    }

    @BeforeEach
    void startEmpty() {
        app.configure("{}");
    }

    @Test
    void aBodyLabelledAsAFormIsStillReadAsItCame() {
        var reply = RunningToolgate.send(app.api("/api/import?replace=true")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(denying("a+b%20&c=é"))));
        assertThat(reply.json()).hasToString("""
                {"changes":[{"kind":"policy","name":"a+b%20&c=é","effect":"created"}],"warnings":[]}""");
        assertThat(decider()).isEqualTo("a+b%20&c=é");
    }

    @Test
    void aRefusedImportNamesItsFaultsAndChangesNothing() {
        app.configure(denying("kept"));
        var reply = app.apiPost("/api/import?replace=true", denying("other") + "defaults: {llm: ask}");
        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(reply.json().at("/faults/0")).hasToString("""
                {"line":2,"path":"defaults.llm","cause":"'ask' is not one of allow, deny"}""");
        assertThat(app.apiPost("/api/import?replace=true", "").status()).isEqualTo(400);
        assertThat(app.apiPost("/api/import?replace=true&dryrun=true", "{}").status())
                .isEqualTo(400);
        assertThat(app.apiPost("/api/import?tenant=nobody", "{}").status()).isEqualTo(404);
        assertThat(decider()).isEqualTo("kept");
    }

    @Test
    void aDocumentMayHaveTenMebibytesAndALargerOneIsToldSo() {
        assertThat(app.apiPost("/api/import", "{}" + " ".repeat(Documents.MAX_BYTES - 2))
                        .status())
                .isEqualTo(200);
        assertThat(app.apiPost("/api/import", "{}" + " ".repeat(3 * Documents.MAX_BYTES))
                        .body())
                .contains("larger than 10 MiB");
    }

    @Test
    void aDryRunListsTheChangesAndMakesNone() {
        app.configure(denying("old"));
        String before = app.apiGet("/api/export").body();
        JsonNode report = app.apiPost("/api/import?replace=true&dry_run=true", denying("new") + "defaults: {llm: deny}")
                .json();
        assertThat(report.findValuesAsText("effect")).containsExactly("updated", "created", "deleted");
        assertThat(app.apiGet("/api/export").body()).isEqualTo(before);
        assertThat(decider()).isEqualTo("old");
    }

    @Test
    void anImportKeepsAgeUnlessItReplaces() {
        app.configure(denying("a", "b"));
        app.apiPost("/api/import", denying("c", "b", "a"));
        assertThat(evaluate("{\"tool\": \"bash\"}").get("trace").findValuesAsText("policy"))
                .containsExactly("a", "b", "c");
        app.configure(denying("d", "b", "a"));
        assertThat(evaluate("{\"tool\": \"bash\"}").get("trace").findValuesAsText("policy"))
                .containsExactly("d", "b", "a");
    }

    @Test
    void replacingResetsAbsentDefaults() {
        app.configure("defaults: {llm: deny}");
        app.apiPost("/api/import", "{}");
        assertThat(evaluate("{\"tool\": \"x\"}").get("decision").asText()).isEqualTo("deny");
        app.configure("{}");
        assertThat(evaluate("{\"tool\": \"x\"}").get("decision").asText()).isEqualTo("allow");
    }

    @Test
    void importingAnExportChangesNothing() {
        String document = """
                policies:
                  - name: é
                    mode: off
                    rules: [{when: [{param: n, equals: {zz: 1.50, a: 1e3}}, {param: m, less_than: -0.0}], action: ask}]
                  - {name: first, priority: 3}
                """;
        app.configure(document);
        long revision = app.bean(LiveSnapshot.class).get().revision();
        for (String again : List.of(document, app.apiGet("/api/export").body()))
            assertThat(app.apiPost("/api/import?replace=true", again)
                            .json()
                            .get("changes")
                            .toString())
                    .isEqualTo("[]");
        assertThat(app.bean(LiveSnapshot.class).get().revision()).isEqualTo(revision);
    }

    @Test
    void evaluateExplainsAndTakesARepeatedArgumentAsUnknown() {
        app.configure(
                "policies: [{name: p, applies_to: {models: 'openai:gpt-*'}, rules: [{id: r, when: {param: c, contains: x}, action: deny}]}]");
        String call = "{\"tool\": \"t\", \"model\": \"openai:gpt-5\", \"arguments\": {%s}}";
        assertThat(evaluate(call.formatted("\"c\": \"y\"")).get("decision").asText())
                .isEqualTo("allow");
        assertThat(evaluate(call.formatted("\"c\": \"y\", \"c\": \"z\""))).isEqualTo(Json.tryRead("""
                {"decision": "deny", "policy": "p", "rule": "r", "message": "Tool 't' denied by rule 'r'", "would": null,
                 "kind": "other", "facts": {"commands": [], "reads": [], "writes": [], "paths": [], "hosts": []},
                 "trace": [{"policy": "p", "mode": "enforce", "applies": "true", "decided": true, "rules": [
                   {"rule": "r", "action": "deny", "tool": "true", "conditions": ["unknown"], "exceptions": [], "matches": "unknown", "decided": true, "earlier_calls": [""]}]}]}"""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{}",
                "{\"tool\": 1}",
                "{\"tool\": \"a\", \"args\": {}}",
                "{\"tool\": \"a\", \"surface\": \"any\"}"
            })
    void evaluateRefusesWhatIsNoCall(String body) {
        assertThat(app.apiPost("/api/evaluate", body).status()).isEqualTo(400);
    }
}
