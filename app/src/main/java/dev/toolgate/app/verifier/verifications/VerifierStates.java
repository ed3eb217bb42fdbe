package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.launch.listener.RunningProxy;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.verifier.Breaker;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Tells what a tenant's verifier is doing now, on this node. */
@Service
class VerifierStates {
    /**
     * @param model null while the verifier is off
     * @param mode shadow for an observed tenant, whatever its settings say
     */
    record State(
            @Nullable String model,
            VerifierSettings.Mode mode,
            int frequency,
            int verifierVersion,
            int steeringVersion,
            Breaker.Status breaker) {}

    private final LiveSnapshot live;
    private final RunningProxy proxy;

    VerifierStates(LiveSnapshot live, RunningProxy proxy) {
        this.live = live;
        this.proxy = proxy;
    }

    State of(String name) {
        Tenant tenant = live.get().tenants().get(name);
        if (tenant == null) throw Tenants.unknown(name);
        VerifierSetup setup = tenant.verifier();
        VerifierModel model = setup.settings().model();
        return new State(
                model == null ? null : model.name(),
                tenant.observe()
                        ? VerifierSettings.Mode.SHADOW
                        : setup.settings().mode(),
                setup.settings().frequency(),
                setup.verifier().version(),
                setup.steering().version(),
                proxy.get().verifier().breaker(name));
    }
}
