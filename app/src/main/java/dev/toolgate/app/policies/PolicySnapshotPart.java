package dev.toolgate.app.policies;

import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import org.springframework.stereotype.Component;

@Component
class PolicySnapshotPart implements SnapshotPart {
    private final PolicyRepository repository;

    PolicySnapshotPart(PolicyRepository repository) {
        this.repository = repository;
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        repository.findAllByOrderByAgeRank().forEach(row -> draft.addPolicy(row.tenantId(), row.policy()));
    }
}
