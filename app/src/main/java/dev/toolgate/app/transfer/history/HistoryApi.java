package dev.toolgate.app.transfer.history;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.transfer.Transfer;
import dev.toolgate.app.web.Diff;
import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/history")
class HistoryApi {
    private static final int MAX_LIMIT = 1000;

    record Shown(
            long revision,
            Instant time,
            String actor,
            List<Change.Item> changes,
            String document,
            List<Diff.Line> diff) {}

    private final History history;
    private final Rollback rollback;

    HistoryApi(History history, Rollback rollback) {
        this.history = history;
        this.rollback = rollback;
    }

    @GetMapping
    History.Page list(
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam(defaultValue = "") String policy,
            @RequestParam(required = false) @Nullable Long before,
            @RequestParam(defaultValue = "50") int limit) {
        if (limit < 1 || limit > MAX_LIMIT)
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "'limit' must be from 1 to " + MAX_LIMIT + ".");
        return history.page(tenant, policy, before, limit);
    }

    @GetMapping("/{revision}")
    Shown get(@PathVariable long revision, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        History.Entry entry = history.get(tenant, revision);
        return new Shown(
                revision,
                entry.time(),
                entry.actor(),
                entry.changes(),
                history.document(tenant, entry),
                history.diff(tenant, entry).lines());
    }

    @PostMapping("/{revision}/rollback")
    Transfer.Report rollBack(
            @PathVariable long revision, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        return rollback.to(actor.getName(), tenant, revision);
    }
}
