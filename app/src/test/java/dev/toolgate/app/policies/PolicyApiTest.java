package dev.toolgate.app.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.policy.Policy;
import dev.toolgate.snapshot.Tenant;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PolicyApiTest {
    private final RunningToolgate app = RunningToolgate.get();

    private RunningToolgate.Reply send(String method, String path, String body) {
        return RunningToolgate.send(app.api(path).method(method, HttpRequest.BodyPublishers.ofString(body)));
    }

    private String create(String body) {
        return "/api/policies/" + app.apiPost("/api/policies", body).json().get("id");
    }

    private List<Policy> live() {
        return app.bean(LiveSnapshot.class)
                .get()
                .tenant(Tenant.DEFAULT)
                .evaluator()
                .ordered();
    }

    @BeforeEach
    void startEmpty() {
        app.configure("{}");
    }

    @Test
    void eachSaveIsLiveWhenItReturns() {
        String path = create("name: a");
        create("{name: b, priority: 1}");
        assertThat(app.apiGet("/api/policies").json().findValuesAsText("name")).containsExactly("b", "a");
        assertThat(send("PUT", path + "?version=0", "name: c")
                        .json()
                        .get("version")
                        .asInt())
                .isEqualTo(1);
        assertThat(live()).extracting(Policy::name).containsExactly("b", "c");
        send("PUT", path + "/mode/shadow", "");
        assertThat(live()).extracting(Policy::mode).containsExactly(Policy.Mode.ENFORCE, Policy.Mode.SHADOW);
        assertThat(send("DELETE", path, "").status()).isEqualTo(204);
        assertThat(live()).extracting(Policy::name).containsExactly("b");
        assertThat(app.apiGet(path).status()).isEqualTo(404);
    }

    @Test
    void aTakenNameIsRefused() {
        create("name: a");
        assertThat(app.apiPost("/api/policies", "name: a").json().get("detail").asText())
                .isEqualTo("name: another policy is named 'a'");
        assertThat(send("PUT", create("name: b") + "?version=0", "name: a").status())
                .isEqualTo(400);
    }

    @Test
    void ofEditsMadeAtOnceOneWinsAndTheRestAreTold() {
        String path = create("name: a");
        List<CompletableFuture<Integer>> edits = IntStream.rangeClosed(1, 6)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> send("PUT", path + "?version=0", "{name: a, priority: " + i + "}")
                                .status(),
                        task -> new Thread(task).start()))
                .toList();
        List<Integer> statuses = edits.stream().map(CompletableFuture::join).toList();
        assertThat(statuses).containsOnly(200, 409).containsOnlyOnce(200);
        assertThat(live().get(0).priority()).isEqualTo(statuses.indexOf(200) + 1);
    }

    @Test
    void aChangeThatFailsHalfWayLeavesNothing() {
        PolicyService policies = app.bean(PolicyService.class);
        assertThatThrownBy(() -> app.bean(Changes.class).apply("test", Tenant.DEFAULT, change -> {
                    policies.importAll(change, change.tenant(), List.of(Policy.of("half", List.of())), false);
                    throw new IllegalStateException("stop");
                }))
                .hasMessage("stop");
        assertThat(policies.list(Tenant.DEFAULT)).isEmpty();
        assertThat(live()).isEmpty();
    }
}
