package dev.toolgate.app.upstreams;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.secrets.SecretBox;
import dev.toolgate.provider.CloudCredentials;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Keeps and finds the upstreams' keys. The snapshot is the only place where they go in the clear. */
@Component
class ProviderKeys implements SnapshotPart, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ProviderKeys.class);

    private final UpstreamRepository repository;
    private final SecretBox secrets;
    private final Options options;
    private final CloudCredentials clouds;

    ProviderKeys(UpstreamRepository repository, SecretBox secrets, Options options) {
        this.repository = repository;
        this.secrets = secrets;
        this.options = options;
        this.clouds = new CloudCredentials(options.variable("GOOGLE_APPLICATION_CREDENTIALS"));
    }

    /** Stores the key for the row's present address; an empty one removes it. Says whether that changed anything. */
    boolean store(UpstreamEntity row, String key) {
        if (key.isEmpty() ? row.sealedKey() == null : key.equals(stored(row))) return false;
        row.setSealedKey(key.isEmpty() ? null : secrets.seal(key, purpose(row)));
        return true;
    }

    /** Like {@link #store(UpstreamEntity, String)}. */
    boolean store(UpstreamEntity row, Map<String, String> headers) {
        if (headers.equals(headers(row))) return false;
        row.setSealedHeaders(secrets.sealHeaders(headers, "headers of " + purpose(row)));
        return true;
    }

    /** Null if they were stored under another secret key, or for another address. */
    @Nullable
    Map<String, String> headers(UpstreamEntity row) {
        return secrets.openHeaders(row.sealedHeaders(), "headers of " + purpose(row));
    }

    StoredUpstream.Key source(UpstreamEntity row) {
        if (row.settings().isAmbient()) return StoredUpstream.Key.CLOUD;
        boolean found = find(row) != null;
        if (row.settings().apiKeyEnv() != null)
            return found ? StoredUpstream.Key.ENVIRONMENT : StoredUpstream.Key.ENVIRONMENT_UNSET;
        if (row.sealedKey() == null) return StoredUpstream.Key.NONE;
        return found ? StoredUpstream.Key.STORED : StoredUpstream.Key.UNREADABLE;
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        for (UpstreamEntity row : repository.findAllByOrderById()) {
            String key = find(row);
            Map<String, String> headers = headers(row);
            if (headers == null || (key == null && row.sealedKey() != null))
                LOG.warn(
                        "The key of upstream {} was stored under another secret key. Set TOOLGATE_SECRET_KEY to that one, or enter the key again.",
                        row.name());
            draft.addUpstream(row.settings(), key, requireNonNullElse(headers, Map.of()), clouds);
        }
    }

    private @Nullable String find(UpstreamEntity row) {
        String variable = row.settings().apiKeyEnv();
        String key = variable == null ? stored(row) : options.variable(variable);
        return key == null ? null : key.strip();
    }

    private @Nullable String stored(UpstreamEntity row) {
        byte[] sealed = row.sealedKey();
        return sealed == null ? null : secrets.open(sealed, purpose(row));
    }

    private static String purpose(UpstreamEntity row) {
        return SealedKeys.purpose(row.settings().baseUrl());
    }

    @Override
    public void close() {
        clouds.close();
    }
}
