package dev.toolgate.app.policies;

import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.ToolFlags;
import dev.toolgate.policy.Policy;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Puts the flags' policy ahead of every tenant's, without storing it. Templates reach it as {@code @flagPolicy}. */
@Component
public class FlagPolicy implements SnapshotPart {
    private final ToolFlags flags;

    FlagPolicy(Options options) {
        this.flags = options.toolFlags();
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        draft.putAhead(flags.policies());
    }

    public ToolFlags flags() {
        return flags;
    }

    /** The policy as it holds for model traffic; null without one. */
    public @Nullable Policy shown() {
        return flags.policies().stream().findFirst().orElse(null);
    }
}
