package dev.toolgate.app.web;

import java.util.List;

/**
 * An entry of the sidebar. Its first tab is where it leads.
 *
 * @param icon its name in {@code icons.html}
 */
public record Section(String title, String icon, List<Tab> tabs) {
    /** One page of a section.
     *
     * @param under the path below which pages belong to it */
    public record Tab(String title, String address, String under) {
        Tab(String title, String address) {
            this(title, address, address);
        }
    }

    static final List<Section> ALL = List.of(
            of("Overview", "bars", new Tab("Overview", "/ui/overview")),
            of(
                    "Calls",
                    "activity",
                    new Tab("All calls", "/ui/calls"),
                    new Tab("Conversations", "/ui/conversations"),
                    new Tab("Tools", "/ui/tools")),
            of("Approvals", "inbox", new Tab("Approvals", "/ui/approvals")),
            of(
                    "Policies",
                    "shield",
                    new Tab("All policies", "/ui/policies"),
                    new Tab("Shadow", "/ui/shadow"),
                    new Tab("Playground", "/ui/playground"),
                    new Tab("History", "/ui/history")),
            of(
                    "Verifier",
                    "compass",
                    new Tab("Checks", "/ui/verifier"),
                    new Tab("Prompts", "/ui/verifier/prompts/verifier", "/ui/verifier/prompts"),
                    new Tab("Cases", "/ui/verifier/cases"),
                    new Tab("Candidate", "/ui/verifier/candidate"),
                    new Tab("Model and limits", "/ui/verifier/settings")),
            of("Agents", "user", new Tab("All agents", "/ui/agents"), new Tab("Connect", "/ui/connect")),
            of("MCP servers", "server", new Tab("MCP servers", "/ui/mcp-servers")),
            of(
                    "Settings",
                    "sliders",
                    new Tab("Upstreams", "/ui/upstreams"),
                    new Tab("Tenants", "/ui/tenants"),
                    new Tab("Import and export", "/ui/transfer"),
                    new Tab("Operators", "/ui/operators"),
                    new Tab("Admin keys", "/ui/admin-keys"),
                    new Tab("Audit log", "/ui/audit")));

    private static Section of(String title, String icon, Tab... tabs) {
        return new Section(title, icon, List.of(tabs));
    }

    public String address() {
        return tabs.get(0).address();
    }
}
