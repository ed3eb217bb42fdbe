package dev.toolgate.app;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Deletes the tenants that a class of tests left on the shared Toolgate, since each makes every later change slower. */
public final class LeftTenants implements AfterAllCallback {
    @Override
    public void afterAll(ExtensionContext context) {
        if (!RunningToolgate.isStarted()) return;
        RunningToolgate toolgate = RunningToolgate.get();
        for (String name : toolgate.apiGet("/api/tenants").json().findValuesAsText("name")) {
            if (name.equals("default")) continue;
            var reply =
                    RunningToolgate.send(toolgate.api("/api/tenants/" + name).DELETE());
            assertThat(reply.status()).as(reply.body()).isLessThan(300);
        }
    }
}
