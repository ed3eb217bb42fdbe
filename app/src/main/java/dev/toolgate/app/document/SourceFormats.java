package dev.toolgate.app.document;

import dev.toolgate.policy.Policy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Recognises the files of llm-interactive-proxy, LiteLLM and Claude Code, whole or in part, by their keys. */
final class SourceFormats {
    private static final List<String> ACCESS_SECTIONS = List.of("access_policies", "tool_call_reactor", "session");
    private static final List<String> LITELLM_SECTIONS = List.of("guardrails", "model_list");

    private SourceFormats() {}

    /** A file of another system may hold Toolgate's sections too, which {@code own} reads. */
    static Document read(Value root, Function<Fields, Document> own) {
        if (root.mentions(List.of("model_pattern", "default_policy", "allowed_patterns", "blocked_patterns")))
            return of(AccessPolicies.read(root, true));
        if (root.mentions(List.of("guardrail_name"))) return of(LiteLlmGuardrails.read(root));
        if (root.mentions(List.of("tool_name", "tool_type", "decision")))
            return of(List.of(LiteLlmGuardrails.readBareRules(root)));
        if (root.mentions(List.of("permissions", "mcpServers"))
                && !root.mentions(List.of("policies", "guardrails", "model_list")))
            return root.fields(SourceFormats::claudeCode);
        boolean access = root.mentions(ACCESS_SECTIONS);
        boolean liteLlm = root.mentions(LITELLM_SECTIONS);
        if (!access && !liteLlm) return root.fields(own);
        return root.foreignFields(fields -> {
            List<Policy> policies = new ArrayList<>();
            List<UpstreamSettings> upstreams = new ArrayList<>();
            Document source = access ? AccessPolicies.readFile(fields) : of(List.of());
            policies.addAll(source.policies());
            if (liteLlm) {
                fields.skip(
                        (key, value) -> key.equals("policies") && value.node() instanceof DocumentNode.Mapping,
                        "LiteLLM's groups of guardrails are not imported: limit each policy with applies_to");
                fields.skip(
                        (key, value) -> key.equals("mcp_servers") && value.node() instanceof DocumentNode.Mapping,
                        "LiteLLM's MCP servers are not imported: list each under mcp_servers with a name and a url");
                policies.addAll(fields.get("guardrails", LiteLlmGuardrails::read, List.of()));
                upstreams.addAll(fields.get("model_list", LiteLlmModels::read, List.of()));
            }
            Document document = own.apply(fields);
            policies.addAll(document.policies());
            upstreams.addAll(document.upstreams());
            requireDistinct(fields, "policy", policies.stream().map(Policy::name));
            requireDistinct(fields, "upstream", upstreams.stream().map(UpstreamSettings::name));
            if (source.verifier() != null && document.verifier() != null)
                fields.fault("the verifier is set twice: keep 'verifier' or session's quality_verifier_ keys");
            return new Document(
                    upstreams,
                    document.defaults(),
                    policies,
                    source.verifier() != null ? source.verifier() : document.verifier(),
                    document.mcpServers(),
                    document.tools(),
                    document.prompts());
        });
    }

    private static Document claudeCode(Fields file) {
        var document = new Document(
                List.of(),
                null,
                Stream.ofNullable(file.optional("permissions", ClaudePermissions::read))
                        .toList(),
                null,
                file.get("mcpServers", ClaudeServers::read, List.of()),
                null,
                Prompts.NONE);
        file.ignoreTheRest();
        return document;
    }

    private static Document of(List<Policy> policies) {
        return new Document(List.of(), null, policies, null);
    }

    private static void requireDistinct(Fields file, String what, Stream<String> names) {
        Set<String> seen = new HashSet<>();
        if (file.clean())
            names.filter(name -> !seen.add(name))
                    .forEach(name -> file.fault("two sections use the " + what + " name " + Value.quote(name)));
    }
}
