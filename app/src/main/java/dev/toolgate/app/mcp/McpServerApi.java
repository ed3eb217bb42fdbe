package dev.toolgate.app.mcp;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.policy.Action;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/mcp-servers")
class McpServerApi {
    record Warnings(List<String> warnings) {}

    private final McpServerService servers;
    private final ServerViews views;

    private final ToolRules rules;

    McpServerApi(McpServerService servers, ServerViews views, ToolRules rules) {
        this.servers = servers;
        this.views = views;

        this.rules = rules;
    }

    @GetMapping
    Map<String, List<ServerViews.Server>> list() {
        return Map.of("data", views.servers());
    }

    @GetMapping("/{name}")
    ServerViews.Server get(@PathVariable String name) {
        return views.server(servers.row(name));
    }

    @PostMapping
    Warnings save(InputStream body, Principal actor) throws IOException {
        return new Warnings(servers.save(actor.getName(), McpServerFormat.parse(Documents.bytesOf(body))));
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable String name, Principal actor) {
        servers.delete(actor.getName(), name);
    }

    @PostMapping("/{name}/check")
    ServerViews.Server check(@PathVariable String name) {
        return views.check(servers.row(name));
    }

    @GetMapping("/{name}/tools")
    Map<String, List<ServerViews.ListedTool>> tools(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String agent,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of("data", views.tools(servers.row(name), tenant, agent));
    }

    @PutMapping("/{name}/pins/{fingerprint}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void accept(@PathVariable String name, @PathVariable String fingerprint, Principal actor) {
        servers.accept(actor.getName(), Tenant.DEFAULT, servers.row(name), fingerprint);
    }

    @PutMapping("/{name}/rule")
    Warnings rule(
            @PathVariable String name,
            @RequestParam String tool,
            @RequestParam String action,
            @RequestParam(defaultValue = "") String agent,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        Action chosen = ToolRules.ACTIONS.stream()
                .filter(each -> each.name().equalsIgnoreCase(action))
                .findFirst()
                .orElse(Action.NEXT);
        return new Warnings(rules.set(
                actor.getName(), tenant, agent, servers.row(name).settings().name(), List.of(tool), chosen));
    }
}
