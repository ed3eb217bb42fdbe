package dev.toolgate.app.tenants;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.document.DefaultsFormat;
import dev.toolgate.app.document.ToolsFormat;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.OwnTool;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.UUID;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;

@Entity
@Table(name = "tenants")
class TenantEntity {
    @Id
    private UUID id;

    private String name;
    private boolean observe;

    @JdbcTypeCode(SqlTypes.JSON)
    private String defaults;

    @JdbcTypeCode(SqlTypes.JSON)
    private String tools = "[]";

    protected TenantEntity() {}

    TenantEntity(String name, boolean observe, Defaults defaults) {
        this.id = UUID.randomUUID();
        this.name = name;
        this.observe = observe;
        this.defaults = DefaultsFormat.write(defaults).toString();
    }

    StoredTenant stored() {
        return new StoredTenant(id, name, observe, defaults());
    }

    void setObserve(boolean other) {
        observe = other;
    }

    UUID id() {
        return id;
    }

    String name() {
        return name;
    }

    boolean observe() {
        return observe;
    }

    Defaults defaults() {
        return DefaultsFormat.parse(defaults.getBytes(UTF_8));
    }

    void setDefaults(Defaults other) {
        defaults = DefaultsFormat.write(other).toString();
    }

    List<OwnTool> tools() {
        return ToolsFormat.parse(tools.getBytes(UTF_8));
    }

    void setTools(List<OwnTool> other) {
        tools = ToolsFormat.write(other).toString();
    }
}
