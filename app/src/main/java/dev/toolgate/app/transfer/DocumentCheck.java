package dev.toolgate.app.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.document.Document;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.ShieldAgentRule;
import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.check.SavedTests;
import dev.toolgate.policy.check.Warning;
import dev.toolgate.policy.check.Warnings;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.StoredKey;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.Tenant;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What an import into a new Toolgate would say of a document, found without a database.
 *
 * @param tests how many ran, which leaves out those of policies that are off
 */
public record DocumentCheck(int policies, int tests, List<Fault> failedTests, List<String> warnings) {
    /** The upstreams of a first start, oldest first. They give a test's model its prefix. */
    private static final List<Api> STOCK = List.of(Api.GEMINI, Api.ANTHROPIC, Api.OPENAI);

    /** Throws {@link InvalidDocumentException}. */
    public static DocumentCheck of(byte[] bytes) {
        Documents.Reading reading = Documents.read(bytes);
        Document document = reading.document();
        List<Policy> policies = new ArrayList<>();
        List<String> warnings = new ArrayList<>(reading.warnings());
        for (List<Policy> ofOneTenant : byTenant(reading, warnings)) {
            policies.addAll(ofOneTenant);
            Warnings.of(ofOneTenant, Instant.now()).stream()
                    .filter(warning -> !warning.isAmong(reading.warnings()))
                    .forEach(warning ->
                            warnings.add(new Fault(lineOf(warning, reading), "", warning.text()).toString()));
        }
        List<Fault> failed =
                SavedTests.failures(document.evaluator(List.of(), Set.of()), Instant.now(), routes(document)::namesOf)
                        .stream()
                        .map(failure -> new Fault(reading.lines().of(failure.test()), "", failure.toString()))
                        .toList();
        int tests = policies.stream()
                .filter(policy -> policy.mode() != Policy.Mode.OFF)
                .mapToInt(policy -> policy.tests().size())
                .sum();
        return new DocumentCheck(policies.size(), tests, failed, warnings);
    }

    /** Only ShieldAgent's format can speak of several tenants. */
    private static List<List<Policy>> byTenant(Documents.Reading reading, List<String> warnings) {
        if (reading.additions().isEmpty()) return List.of(reading.document().policies());
        Map<String, List<ShieldAgentRule>> rules = reading.additions().stream()
                .collect(Collectors.groupingBy(
                        rule -> requireNonNullElse(rule.tenant(), Tenant.DEFAULT),
                        LinkedHashMap::new,
                        Collectors.toList()));
        rules.forEach((tenant, own) -> {
            if (!tenant.equals(Tenant.DEFAULT))
                warnings.add(new Fault(
                                own.get(0).line(), "tenantId", "a new Toolgate has no tenant " + Warning.quote(tenant))
                        .toString());
        });
        return rules.values().stream()
                .map(own -> ShieldAgentMerge.into(List.of(), own, (agent, line) -> agent))
                .toList();
    }

    private static int lineOf(Warning warning, Documents.Reading reading) {
        return reading.document().policies().stream()
                .filter(policy -> policy.name().equals(warning.policy()))
                .mapToInt(reading.lines()::of)
                .findFirst()
                .orElse(0);
    }

    /** Nothing is sent, so only the names and patterns count. */
    private static Upstreams routes(Document document) {
        Map<String, Upstream> byName = new LinkedHashMap<>();
        for (Api api : STOCK) {
            String name = api.name().toLowerCase(Locale.ROOT);
            byName.put(
                    name,
                    new Upstream(
                            name,
                            api,
                            new StoredKey(URI.create(""), null, api.auth(), Map.of()),
                            TextPattern.ANY,
                            Map.of()));
        }
        for (UpstreamSettings own : document.upstreams()) byName.put(own.name(), own.with(null, Map.of(), null));
        return new Upstreams(List.copyOf(byName.values()));
    }
}
