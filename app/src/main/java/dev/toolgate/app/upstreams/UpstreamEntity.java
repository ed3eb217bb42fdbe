package dev.toolgate.app.upstreams;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.UpstreamFormat;
import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.app.launch.secrets.Fingerprint;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Arrays;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "upstreams")
class UpstreamEntity {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    @SuppressWarnings("unused")
    private long id;

    private String name;

    @JdbcTypeCode(SqlTypes.JSON)
    private String body;

    private byte @Nullable [] sealedKey;
    private byte @Nullable [] sealedHeaders;

    protected UpstreamEntity() {}

    UpstreamEntity(UpstreamSettings settings) {
        this.name = settings.name();
        this.body = UpstreamFormat.write(settings).toString();
    }

    String name() {
        return name;
    }

    /** Without the key. */
    UpstreamSettings settings() {
        return UpstreamFormat.parse(body.getBytes(UTF_8));
    }

    /** Says whether that changed anything. */
    boolean setSettings(UpstreamSettings settings) {
        JsonNode json = UpstreamFormat.write(settings);
        if (json.equals(UpstreamFormat.write(settings()))) return false;
        body = json.toString();
        return true;
    }

    byte @Nullable [] sealedKey() {
        return sealedKey;
    }

    void setSealedKey(byte @Nullable [] sealedKey) {
        this.sealedKey = sealedKey;
    }

    byte @Nullable [] sealedHeaders() {
        return sealedHeaders;
    }

    void setSealedHeaders(byte @Nullable [] sealedHeaders) {
        this.sealedHeaders = sealedHeaders;
    }

    /** Changes whenever anything of it does. */
    String version() {
        return Fingerprint.of(
                (UpstreamFormat.write(settings()) + Arrays.toString(sealedKey) + Arrays.toString(sealedHeaders))
                        .getBytes(UTF_8));
    }
}
