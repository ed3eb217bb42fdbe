package dev.toolgate.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.transfer.ConfigFile;
import dev.toolgate.app.transfer.ConfigImport;
import dev.toolgate.app.transfer.Transfer;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.policy.Policy;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import picocli.CommandLine;

class StartWithFlagsTest extends BrowserTest {
    @TempDir
    Path folder;

    @Test
    void theFileIsImportedOncePerContentAndTheFlagsComeFirst() throws IOException {
        Path file = Files.writeString(
                folder.resolve("toolgate.yaml"), "policies: [{name: filed, priority: 9, default: allow}]");
        try (Node node = node("--config=" + file, "--allowed-tools=^read_", "--blocked-tools=delete_.*,^bash$")) {
            node.start();
            assertThat(RunningToolgate.send(HttpRequest.newBuilder(URI.create(node.adminUrl() + "/api/evaluate"))
                                    .header("Authorization", "Bearer key")
                                    .header("Content-Type", "application/json")
                                    .POST(HttpRequest.BodyPublishers.ofString("{\"tool\":\"DELETE_FILE\"}")))
                            .body())
                    .contains("denied by rule '--blocked-tools'");
            assertThat(node.bean(Transfer.class).export("default"))
                    .contains("filed")
                    .doesNotContain("global");

            Page own = visitor();
            own.navigate(node.adminUrl() + "/ui/policies");
            field(own, "Name").fill("admin");
            field(own, "Password").fill("a password");
            button(own, "Sign in").click();
            assertThat(own.locator("#flags").innerText()).contains("read-only", "delete_.*");
            assertThat(own.locator("#flags").locator("a, button").count()).isZero();
            inspect(own, "policies-flags");

            own.navigate(node.adminUrl() + "/ui/calls/" + recordABlockByTheFlags(node));
            link(own, "global (set by flags)").click();
            own.waitForURL("**/ui/policies#flags");

            PolicyService policies = node.bean(PolicyService.class);
            policies.setMode("admin", "default", policies.list("default").get(0).id(), Policy.Mode.OFF);
            node.bean(ConfigImport.class).importIfChanged(ConfigFile.read(file));
            assertThat(policies.oldestFirst("default")).extracting(Policy::mode).containsExactly(Policy.Mode.OFF);

            Files.writeString(file, "policies: [{name: filed, default: deny}]");
            node.bean(ConfigImport.class).importIfChanged(ConfigFile.read(file));
            assertThat(policies.oldestFirst("default")).extracting(Policy::mode).containsExactly(Policy.Mode.ENFORCE);
        }
    }

    @Test
    void aMissingOrFaultyFileStopsTheStartWithItsLines() throws IOException {
        Path file = folder.resolve("toolgate.yaml");
        assertThat(failure(file)).contains("there is no file", file.toString());
        assertThat(failure(folder)).contains("cannot be read");

        Files.writeString(file, "policies:\n  - name: a\n    mode: loud\n    priority: high\n");
        assertThat(failure(file)).hasLineCount(3).containsSubsequence("was refused", "line 3", "line 4");
    }

    private static String recordABlockByTheFlags(Node node) {
        JdbcClient jdbc = node.bean(JdbcClient.class);
        jdbc.sql("select ensure_events_partition(date '2026-01-01')").query().listOfRows();
        return jdbc.sql("""
                insert into events values (first_event_id('2026-01-01Z'), now(), 1, false, true, false, false, 'default',
                    'blocked', 'r', 'a', 'c', 'llm', 'chat', 'm', 'm', 'call', 'bash', null, 'function',
                    'deny', 'global', '--blocked-tools', 'No.', null, null, null, null, '{}')
                returning id::text""").query(String.class).single();
    }

    private String failure(Path file) {
        try (Node node = node("--config=" + file)) {
            return org.junit.jupiter.api.Assertions.assertThrows(StartFailure.class, node::start)
                    .report();
        }
    }

    private Node node(String... flags) {
        CommandLine command = Options.commandLine(Map.of(
                "TOOLGATE_PORT",
                "0",
                "TOOLGATE_ADMIN_PORT",
                "0",
                "TOOLGATE_DATA_DIR",
                folder.resolve("data").toString(),
                "TOOLGATE_ADMIN_KEY",
                "key",
                "TOOLGATE_ADMIN_PASSWORD",
                "a password"));
        command.parseArgs(flags);
        return new Node(command.getCommand());
    }
}
