package dev.toolgate.app.agents;

import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.app.tenants.StoredTenant;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Agent;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;

@Component
record AgentSnapshotPart(AgentRepository repository, Tenants tenants) implements SnapshotPart {
    @Override
    public void addTo(SnapshotDraft draft) {
        for (StoredTenant tenant : tenants.list()) {
            for (AgentEntity agent : repository.inTenant(tenant.id())) {
                Set<String> hashes =
                        agent.keys.stream().map(AgentEntity.Key::hash).collect(Collectors.toSet());
                draft.addAgent(new Agent(agent.name, tenant.name(), agent.observe, agent.xmlCalls, hashes));
            }
        }
    }
}
