package dev.toolgate.app.policies;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.policy.Policy;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.UUID;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.OptimisticLock;
import org.hibernate.type.SqlTypes;

@Entity
@Table(name = "policies")
class PolicyEntity {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private UUID tenantId;
    private String name;

    @OptimisticLock(excluded = true)
    private long ageRank;

    @Version
    private long version;

    @JdbcTypeCode(SqlTypes.JSON)
    private String body;

    protected PolicyEntity() {}

    PolicyEntity(UUID tenantId, long ageRank, Policy policy) {
        this.tenantId = tenantId;
        this.ageRank = ageRank;
        this.name = policy.name();
        this.body = PolicyFormat.write(policy).toString();
    }

    UUID tenantId() {
        return tenantId;
    }

    String name() {
        return name;
    }

    long ageRank() {
        return ageRank;
    }

    void setAgeRank(long ageRank) {
        this.ageRank = ageRank;
    }

    Policy policy() {
        return PolicyFormat.parse(body.getBytes(UTF_8));
    }

    /** Says whether that changed anything. */
    boolean setPolicy(Policy policy) {
        if (policy.equals(policy())) return false;
        name = policy.name();
        body = PolicyFormat.write(policy).toString();
        return true;
    }

    StoredPolicy stored() {
        return new StoredPolicy(id, version, policy());
    }
}
