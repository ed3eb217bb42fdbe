package dev.toolgate.app.workbench.replay;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.policies.FlagPolicy;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.OwnTool;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.ToolKinds;
import dev.toolgate.snapshot.Tenant;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** This node's replays. Two run at once and a few wait, so that they cannot starve live traffic of the database. */
@Service
class Replays implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Replays.class);

    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            2, 2, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(8), new CustomizableThreadFactory("replay-"));
    private final Cache<UUID, Replay> known = Caffeine.newBuilder()
            .maximumSize(100)
            .expireAfterAccess(Duration.ofMinutes(30))
            .build();
    private final CallCursor calls;
    private final EventQueries events;
    private final PolicyService policies;
    private final FlagPolicy flags;
    private final LiveSnapshot live;

    Replays(CallCursor calls, EventQueries events, PolicyService policies, FlagPolicy flags, LiveSnapshot live) {
        this.calls = calls;
        this.events = events;
        this.policies = policies;
        this.flags = flags;
        this.live = live;
    }

    /**
     * @param drafts by the name of the stored policy that each replaces, or else its own
     * @param defaults null to keep the tenant's, as for {@code tools}
     * @param replace whether the drafts are the only policies
     */
    Replay start(
            EventFilter filter,
            long limit,
            Map<String, Policy> drafts,
            @Nullable Defaults defaults,
            @Nullable List<OwnTool> tools,
            boolean replace) {
        Tenant tenant = live.get().tenants().get(filter.tenant());
        if (tenant == null) throw Tenants.unknown(filter.tenant());
        ToolKinds kinds = tenant.evaluator().kinds();
        Draft draft = Draft.over(
                flags.flags().policies(),
                replace ? List.of() : policies.oldestFirst(tenant.name()),
                drafts,
                requireNonNullElse(
                        defaults, replace ? Defaults.STOCK : tenant.evaluator().defaults()),
                new ToolKinds(requireNonNullElse(tools, replace ? List.of() : kinds.own()), kinds.readOnly()));
        var replay = new Replay(tenant.name(), draft, events);
        try {
            workers.execute(() -> {
                try {
                    replay.run(calls, filter, limit, tenant.evaluator());
                } catch (RuntimeException e) {
                    LOG.warn("A replay failed", e);
                } finally {
                    replay.end(ReplayReport.State.FAILED);
                }
            });
        } catch (RejectedExecutionException e) {
            throw new ResponseStatusException(
                    HttpStatus.TOO_MANY_REQUESTS, "Too many replays are running. Try again when one has ended.", e);
        }
        known.put(replay.id(), replay);
        return replay;
    }

    Replay get(String tenant, UUID id) {
        Replay replay = known.getIfPresent(id);
        if (replay == null || !replay.tenant().equals(tenant))
            throw new ResponseStatusException(
                    HttpStatus.NOT_FOUND, "This node knows no replay " + id + ". Start it again.");
        return replay;
    }

    ReplayReport cancel(String tenant, UUID id) throws InterruptedException {
        Replay replay = get(tenant, id);
        replay.end(ReplayReport.State.CANCELLED);
        return replay.report(Duration.ZERO);
    }

    @Override
    public void close() {
        known.asMap().values().forEach(replay -> replay.end(ReplayReport.State.CANCELLED));
        workers.shutdown();
    }
}
