package dev.toolgate.app.upstreams;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.toolgate.app.document.UpstreamSettings;
import java.util.List;

/** An upstream as it may be shown: its settings hold no key, and of its headers there are only the names. */
public record StoredUpstream(
        UpstreamSettings settings,
        Key key,
        List<String> headers,
        @JsonIgnore String version) {
    /** Where its key comes from. */
    public enum Key {
        NONE,
        STORED,
        /** Stored under another secret key than this node's. */
        UNREADABLE,
        ENVIRONMENT,
        /** Its variable is not set on this node. */
        ENVIRONMENT_UNSET,
        /** The usual places of AWS or Google. */
        CLOUD
    }
}
