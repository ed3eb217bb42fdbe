package dev.toolgate.app.workbench.replay;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.policies.Allowances;
import dev.toolgate.app.policies.EditorDrafts;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.protection.Protection;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Shows, without being asked, what a change on another page would do to recorded calls. */
@Controller
@RequestMapping("/ui/replay")
class PreviewPages {
    /** Enough to be telling, and few enough to be done as the page opens. */
    private static final int NEWEST = 10_000;

    private static final int NEWEST_WHILE_TYPING = 2_000;
    private static final int MAX_CHARS = 4 << 20;
    private static final int SHOWN = 5;

    record Match(RecordedCall call, String rule) {}

    private final Replays replays;
    private final CallCursor calls;
    private final EventQueries events;
    private final EditorDrafts editor;
    private final PolicyService policies;
    private final Allowances allowances;
    private final Protection protection;
    private final LiveSnapshot live;
    private final CurrentTenant tenant;

    PreviewPages(
            Replays replays,
            CallCursor calls,
            EventQueries events,
            EditorDrafts editor,
            PolicyService policies,
            Allowances allowances,
            Protection protection,
            LiveSnapshot live,
            CurrentTenant tenant) {
        this.replays = replays;
        this.calls = calls;
        this.events = events;
        this.editor = editor;
        this.policies = policies;
        this.allowances = allowances;
        this.protection = protection;
        this.live = live;
        this.tenant = tenant;
    }

    /** The calls that a rule in the editor's form matches, whatever other policies say of them. */
    @PostMapping("/matches")
    String matches(@RequestParam Map<String, String> fields, Model model) {
        Policy draft = editor.readSoFar(fields).withMode(Policy.Mode.ENFORCE);
        var evaluator = new Evaluator(
                List.of(),
                List.of(draft),
                Defaults.STOCK,
                live.get().tenant(tenant.name()).evaluator().kinds());
        List<CallCursor.Row> rows = new ArrayList<>();
        var held = new AtomicLong();
        if (!draft.rules().isEmpty())
            calls.read(
                    everything(),
                    NEWEST_WHILE_TYPING,
                    row -> rows.add(row) && held.addAndGet(row.arguments().length()) < MAX_CHARS);
        Collections.reverse(rows);
        var alone = new Rejudge(evaluator);
        Deque<Map.Entry<String, String>> matched = new ArrayDeque<>();
        for (CallCursor.Row row : rows)
            alone.decide(row).map(Decision::rule).ifPresent(rule -> matched.push(Map.entry(row.id(), rule)));
        List<Match> newest = matched.stream()
                .limit(SHOWN)
                .flatMap(each -> events
                        .find(tenant.name(), UUID.fromString(each.getKey()))
                        .map(call -> new Match(call, each.getValue()))
                        .stream())
                .toList();
        model.addAttribute("whole", !draft.rules().isEmpty())
                .addAttribute("examined", rows.size())
                .addAttribute("matched", matched.size())
                .addAttribute("newest", newest);
        return "replay/matches";
    }

    @GetMapping("/protection")
    String recommended(Model model) throws InterruptedException {
        return run(protection.recommended(tenant.name()), model);
    }

    @GetMapping("/shadow/{id}")
    String shadow(@PathVariable long id, Model model) throws InterruptedException {
        return run(List.of(policies.get(tenant.name(), id).policy().withMode(Policy.Mode.ENFORCE)), model);
    }

    /** Takes the terms from the form of <b>Allow this</b>. */
    @GetMapping("/allow/{id}")
    String allowance(@PathVariable UUID id, @RequestParam Map<String, String> fields, Model model)
            throws InterruptedException {
        return run(
                List.of(allowances
                        .draft(events.get(tenant.name(), id), Allowances.Terms.read(fields))
                        .policy()),
                model);
    }

    private String run(List<Policy> drafts, Model model) throws InterruptedException {
        Map<String, Policy> byName = new LinkedHashMap<>();
        drafts.forEach(policy -> byName.put(policy.name(), policy));
        return ReplayPages.show(
                replays.start(everything(), NEWEST, byName, null, null, false).report(Duration.ofSeconds(2)), model);
    }

    private EventFilter everything() {
        return EventFilter.of(tenant.name(), Map.of());
    }
}
