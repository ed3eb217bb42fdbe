package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.server.PathContainer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

class RolesTest {
    private final RunningToolgate toolgate = RunningToolgate.get();

    @BeforeEach
    @AfterEach
    void startAlone() {
        Team.disband();
    }

    @Test
    void everyRouteIsOpenToTheRoleThatIsWrittenDownForItAndToNoLesserOne() throws IOException {
        Map<String, Role> written = new TreeMap<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/route-roles.txt")))
            written.put(line.split(" +", 2)[1], Role.named(line.split(" +", 2)[0]));
        Set<String> mapped = new TreeSet<>();
        toolgate.bean(RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .forEach(mapping -> {
                    for (String path : mapping.getPatternValues())
                        mapping.getMethodsCondition().getMethods().forEach(method -> mapped.add(method + " " + path));
                    assertThat(mapping.getPatternValues().contains("/error")
                                    || !mapping.getMethodsCondition().isEmpty())
                            .as("%s names its methods", mapping)
                            .isTrue();
                });
        assertThat(written.keySet()).as("the routes of route-roles.txt").containsExactlyInAnyOrderElementsOf(mapped);

        List<String> wrong = new ArrayList<>();
        for (Role role : Role.values()) {
            Visitor visitor = Team.signedIn("a-" + role.word(), role);
            String key = Team.key(role.word(), role);
            written.forEach((route, needed) -> {
                // A tenant that does not exist and an empty body keep an open route from doing anything.
                Reply reply = visitor.send(visitor.request(example(route.split(" ", 2)[1]) + "?tenant=nowhere")
                        .headers("Authorization", "Bearer " + key, "X-Toolgate-Tenant", "nowhere")
                        .method(route.split(" ", 2)[0], HttpRequest.BodyPublishers.noBody()));
                boolean unknown = reply.status() == 401 || "/ui/login".equals(reply.header("Location"));
                if (unknown || (reply.status() == 403) == role.covers(needed))
                    wrong.add(role + " " + route + ": " + reply.status());
            });
        }
        assertThat(wrong).isEmpty();
    }

    @Test
    void aRouteThatNoRuleNamesNeedsAnAdmin() {
        assertThat(Permissions.neededFor("GET", PathContainer.parsePath("/api/later")))
                .isEqualTo(Role.ADMIN);
        assertThat(Permissions.neededFor("POST", PathContainer.parsePath("/ui/upstreams/later")))
                .isEqualTo(Role.ADMIN);
        assertThat(Permissions.neededFor("POST", PathContainer.parsePath("/api/policies/later")))
                .isEqualTo(Role.EDITOR);
    }

    @Test
    void anEditorsImportMayRepeatUpstreamsAndServersButNotChangeThem() {
        String key = Team.key("ci", Role.EDITOR);
        toolgate.configure(
                "upstreams: [{name: roles, api: openai, base_url: 'http://127.0.0.1:9/v1', models: roles-only}]");
        try {
            String before = toolgate.apiGet("/api/export").body();
            String changing = """
upstreams: [{name: roles, api: openai, base_url: 'http://127.0.0.1:9/v2', models: roles-only}]
mcp_servers: [{name: extra, url: 'http://127.0.0.1:9/mcp'}]
policies: [{name: smuggled}]
""";
            for (String query : List.of("", "?dry_run=true")) {
                Reply refused = Team.api(key, "POST", "/api/import" + query, changing);
                assertThat(refused.status()).isEqualTo(403);
                assertThat(refused.json().path("detail").asText())
                        .contains("updated upstream 'roles'", "created mcp_server 'extra'", "needs the role admin")
                        .doesNotContain("smuggled");
            }
            assertThat(Team.signedIn("ed", Role.EDITOR)
                            .post("/ui/transfer", "text=" + URLEncoder.encode(changing, UTF_8))
                            .body())
                    .contains("cannot be imported", "needs the role admin");
            assertThat(toolgate.apiGet("/api/export").body()).isEqualTo(before);
            assertThat(Team.audit("event=refusal&actor=key:ci")).hasSize(2);

            toolgate.configure("policies: [{name: kept}]");
            String repeating = toolgate.apiGet("/api/export").body().replace("name: kept", "name: added");
            Reply accepted = RunningToolgate.send(toolgate.api("/api/import")
                    .setHeader("Authorization", "Bearer " + key)
                    .POST(HttpRequest.BodyPublishers.ofString(repeating)));
            assertThat(accepted.json().get("changes").findValuesAsText("name"))
                    .as(accepted.body())
                    .containsExactly("added");
            assertThat(toolgate.apiGet("/api/history")
                            .json()
                            .at("/data/0/actor")
                            .asText())
                    .isEqualTo("key:ci");
        } finally {
            Team.api("DELETE", "/api/upstreams/roles", "");
            toolgate.configure("policies: []");
        }
    }

    private static String example(String pattern) {
        return pattern.replace("{id:\\d+}", "0")
                .replace("{id}", new UUID(0, 0).toString())
                .replaceAll("\\{\\w+:(\\w+)\\|[^}]*}", "$1")
                .replaceAll("\\{\\w+}", "nothing");
    }
}
