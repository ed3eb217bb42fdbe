package dev.toolgate.app.workbench.review;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.app.web.query.ViewUrl;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/calls")
class CallPages {
    private static final int PAGE_SIZE = 50;
    private static final String ALL = "all";
    private static final List<String> OUTCOMES = List.of("blocked", "shadowed", "allowed", "error", ALL);
    private static final List<String> KEYS =
            Stream.concat(EventFilter.KEYS.stream(), Stream.of("view")).toList();
    private static final List<String> WITH_INPUT =
            List.of("outcome", "q", "tool", "agent_part", "policy", "mark", "view");
    private static final List<Choice> MARKS = List.of(
            new Choice("", "Any mark"),
            new Choice("none", "Not marked"),
            new Choice("rightly_blocked", "Rightly blocked"),
            new Choice("false_alarm", "False alarm"));
    private static final List<Choice> RANGES = Stream.concat(
                    Stream.of(new Choice("", "Any time")),
                    TimeRange.PRESETS.stream()
                            .map(preset -> new Choice(
                                    preset.key(), "Last " + preset.label().toLowerCase(Locale.ROOT))))
            .toList();

    /** @param group null unless the call stands for those like it */
    record Row(
            RecordedCall call,
            ShownArguments arguments,
            @Nullable Mark mark,
            EventQueries.@Nullable Group group) {}

    private final EventQueries events;
    private final CallMarks marks;

    private final CallExport export;
    private final PolicyService policies;
    private final CurrentTenant tenant;

    CallPages(EventQueries events, CallMarks marks, CallExport export, PolicyService policies, CurrentTenant tenant) {

        this.events = events;
        this.marks = marks;

        this.export = export;
        this.policies = policies;
        this.tenant = tenant;
    }

    /** @param trigger the id of the element for which htmx asks, which then wants the table alone */
    @GetMapping
    String list(
            @RequestParam MultiValueMap<String, String> parameters,
            @RequestParam(required = false) @Nullable UUID before,
            @RequestHeader(name = "HX-Trigger", required = false) @Nullable String trigger,
            Model model,
            HttpServletResponse response) {
        ViewUrl url = view(QueryValues.joined(parameters));
        boolean grouped = url.value("view").equals("groups");
        List<Row> rows;
        UUID next;
        if (grouped) {
            EventQueries.Groups groups = events.groups(filter(url), before);
            rows = groups.groups().stream()
                    .map(group -> new Row(group.newest(), ShownArguments.of(group.newest()), null, group))
                    .toList();
            next = groups.next();
        } else {
            EventQueries.Page page = events.page(filter(url), before, PAGE_SIZE);
            rows = rows(page.calls());
            next = page.next();
        }
        model.addAttribute("url", url)
                .addAttribute(
                        "download",
                        new ViewUrl("/ui/calls/export", url.with("view", "").query()))
                .addAttribute("outcomes", OUTCOMES)
                .addAttribute("marks", MARKS)
                .addAttribute("ranges", RANGES)
                .addAttribute(
                        "chips",
                        url.filters().stream()
                                .filter(key -> !WITH_INPUT.contains(key))
                                .toList())
                .addAttribute(
                        "narrowed",
                        !url.with("outcome", "").with("view", "").query().isEmpty())
                .addAttribute("grouped", grouped)
                .addAttribute("live", before == null)
                .addAttribute("next", next)
                .addAttribute(
                        "examined", next != null && (grouped || rows.size() < PAGE_SIZE) ? EventQueries.SCAN : null)
                .addAttribute("rows", rows)
                .addAttribute("connected", !rows.isEmpty() || events.any(tenant.name()));
        if (trigger == null) model.addAttribute("agents", events.agents(tenant.name()));
        if ("filters".equals(trigger)) response.setHeader("HX-Replace-Url", url.toString());
        return trigger == null ? "calls/list" : "calls/list :: callTable";
    }

    @GetMapping("/export")
    void export(
            @RequestParam MultiValueMap<String, String> parameters,
            @RequestParam String format,
            HttpServletResponse response)
            throws IOException {
        export.send(filter(view(QueryValues.joined(parameters))), format, response);
    }

    @GetMapping("/{id}")
    String one(@PathVariable UUID id, Model model) {
        RecordedCall call = events.get(tenant.name(), id);
        model.addAttribute("call", call)
                .addAttribute("arguments", ShownArguments.of(call))
                .addAttribute("mark", marks.on(call))
                .addAttribute("maxNote", CallMarks.MAX_NOTE_LENGTH)
                .addAttribute("url", view(Map.of("outcome", ALL)))
                .addAttribute(
                        "policies",
                        policies.list(tenant.name()).stream()
                                .collect(Collectors.toMap(
                                        stored -> stored.policy().name(), stored -> stored)));
        return "calls/call";
    }

    /** With no kind, takes the mark off. */
    @PostMapping("/{id}/mark")
    String mark(
            @PathVariable UUID id,
            @RequestParam(required = false) Mark.@Nullable Kind kind,
            @RequestParam(defaultValue = "") String note,
            Principal operator,
            RedirectAttributes redirect) {
        RecordedCall call = events.get(tenant.name(), id);
        if (kind == null) marks.clear(call);
        else marks.set(call, kind, note.replace("\r\n", "\n"), operator.getName());
        Flash.success(redirect, kind == null ? "Took the mark off." : "Marked the call.");
        return "redirect:/ui/calls/" + id;
    }

    private List<Row> rows(List<RecordedCall> calls) {
        Map<UUID, Mark> marked = marks.on(calls);
        return calls.stream()
                .map(call -> new Row(call, ShownArguments.of(call), marked.get(call.id()), null))
                .toList();
    }

    /** With no word on the outcome, the view is of blocked calls. */
    private static ViewUrl view(Map<String, String> parameters) {
        Map<String, String> query = new HashMap<>(parameters);
        String outcome = query.getOrDefault("outcome", "").toLowerCase(Locale.ROOT);
        query.put("outcome", !outcome.isEmpty() ? outcome : query.containsKey("not_outcome") ? ALL : "blocked");
        return ViewUrl.of("/ui/calls", query, KEYS);
    }

    private EventFilter filter(ViewUrl url) {
        return EventFilter.of(
                tenant.name(), (url.value("outcome").equals(ALL) ? url.with("outcome", "") : url).query());
    }
}
