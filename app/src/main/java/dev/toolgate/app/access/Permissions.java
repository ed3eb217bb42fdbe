package dev.toolgate.app.access;

import dev.toolgate.app.configuration.Change;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** The least role for each route of the dashboard and the API. The first rule that matches holds; with none, it is admin. */
final class Permissions {
    private record Rule(Role role, boolean reading, PathPattern path) {}

    /** What an import needs no admin for. Upstreams and MCP servers are not here: they decide where secrets are sent. */
    private static final Set<String> EDITORS_KINDS = Set.of("policy", "defaults", "tools", "verifier", "prompt");
    /** With the field {@code edit}, the editor is only drawn again: see {@code Submitted}. That lets a viewer replay a draft. */
    private static final PathPattern POLICY_EDITOR = PathPatternParser.defaultInstance.parse("/ui/policies/{id:\\d+}");

    private static final List<Rule> RULES = Stream.of(
                    // Pages that only lead to a change.
                    reads(Role.ADMIN, "/ui/upstreams/new /ui/mcp-servers/new /ui/mcp-servers/*/edit"),
                    reads(Role.EDITOR, """
    /ui/agents/new /ui/policies/new /ui/policies/from-call/* /ui/shadow/allow-list /ui/verifier/trial"""),
                    reads(Role.VIEWER, """
    / /ui /ui/ /ui/password /ui/connect /ui/conversations /ui/overview /ui/tools /ui/playground
    /ui/agents/** /ui/approvals/** /ui/calls/** /ui/history/** /ui/mcp-servers/** /ui/policies/**
    /ui/replay/** /ui/shadow/** /ui/tenants/** /ui/transfer/** /ui/upstreams/** /ui/verifier/**
    /metrics /api/openapi.json /api/schema /api/status /api/conversations /api/protection /api/overview /api/tools /api/export /api/templates
    /api/agents/** /api/approvals/** /api/events/** /api/history/** /api/mcp-servers/** /api/policies/**
    /api/replay/** /api/shadow/** /api/tenants/** /api/upstreams/** /api/verifications/** /api/verifier/**"""),
                    // These change nothing that others see, and spend nothing.
                    writes(Role.VIEWER, """
    /ui/password /ui/tenants/switch /ui/playground /ui/policies/pattern /ui/policies/slips /ui/replay /ui/replay/matches /ui/replay/*/cancel
    /ui/verifier/prompts/*/preview
    /api/evaluate /api/replay /api/replay/* /api/verifier/prompts/*/preview"""),
                    writes(Role.EDITOR, """
    /ui/agents/** /ui/approvals/{id:[\\p{XDigit}-]+}/* /ui/calls/** /ui/history/** /ui/policies/**
    /ui/mcp-servers/*/{verb:check|accept|rule} /ui/shadow/** /ui/tenants/*/edit /ui/tools/kind /ui/transfer /ui/verifier/**
    /api/agents/** /api/approvals/{id:[\\p{XDigit}-]+}/* /api/events/** /api/history/** /api/policies/**
    /api/mcp-servers/*/{verb:check|rule} /api/mcp-servers/*/pins/* /api/shadow/** /api/templates/* /api/protection
    /api/verifications/** /api/verifier/** /api/import /policies"""))
            .flatMap(rules -> rules)
            .toList();
    /** An editor may change a tenant's settings, but not delete it. */
    private static final PathPattern TENANT = PathPatternParser.defaultInstance.parse("/api/tenants/*");

    private Permissions() {}

    static Role neededFor(HttpServletRequest request) {
        PathContainer path = RequestPath.parse(request.getRequestURI(), request.getContextPath())
                .pathWithinApplication();
        if (POLICY_EDITOR.matches(path) && request.getParameter("edit") != null) return Role.VIEWER;
        return neededFor(request.getMethod(), path);
    }

    static Role neededFor(String method, PathContainer path) {
        if (TENANT.matches(path) && (method.equals("PUT") || method.equals("PATCH"))) return Role.EDITOR;
        boolean reading = method.equals("GET") || method.equals("HEAD");
        for (Rule rule : RULES) {
            if (rule.reading() == reading && rule.path().matches(path)) return rule.role();
        }
        return Role.ADMIN;
    }

    static Role neededToImport(Change.Item item) {
        return EDITORS_KINDS.contains(item.kind()) ? Role.EDITOR : Role.ADMIN;
    }

    private static Stream<Rule> reads(Role role, String paths) {
        return patterns(paths).map(path -> new Rule(role, true, path));
    }

    private static Stream<Rule> writes(Role role, String paths) {
        return patterns(paths).map(path -> new Rule(role, false, path));
    }

    private static Stream<PathPattern> patterns(String paths) {
        return Stream.of(paths.strip().split("\\s+")).map(PathPatternParser.defaultInstance::parse);
    }
}
