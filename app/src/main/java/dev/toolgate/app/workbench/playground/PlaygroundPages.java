package dev.toolgate.app.workbench.playground;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.policies.EarlierCalls;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class PlaygroundPages {
    private final LiveSnapshot live;
    private final RecordedTraces retracing;
    private final CurrentTenant tenant;

    PlaygroundPages(LiveSnapshot live, RecordedTraces retracing, CurrentTenant tenant) {
        this.live = live;
        this.retracing = retracing;
        this.tenant = tenant;
    }

    @GetMapping("/ui/calls/{id}/why")
    String why(@PathVariable UUID id, Model model) {
        model.addAttribute("retraced", retracing.retrace(tenant.name(), id));
        return "playground/why :: card";
    }

    @GetMapping("/ui/playground")
    String open(@RequestParam(required = false) @Nullable UUID call, Model model) {
        if (call == null) return form(TriedCall.read(Submitted.NOTHING), "", model);
        RecordedCall recorded = retracing.find(tenant.name(), call);
        List<String> notes = new ArrayList<>();
        if (recorded.argumentsCut() || recorded.argumentsMasked())
            notes.add("These arguments were cut or masked in the record, so the real call may fare otherwise.");
        if (live.get().tenant(tenant.name()).evaluator().remembers())
            notes.add("It is tried as its conversation's first call. Add those that came before.");
        return judge(TriedCall.of(recorded), recorded.arguments(), List.of(), notes, model);
    }

    /** Posted, though it changes nothing: arguments can be long, and can hold secrets that a URL would leave in logs. */
    @PostMapping("/ui/playground")
    String run(@RequestParam Map<String, String> fields, Model model) {
        var submitted = new Submitted(fields);
        TriedCall trial = TriedCall.read(submitted);
        var errors = new FieldErrors();
        if (trial.called().name().isEmpty()) errors.add("tool", "Name the tool that is called.");
        List<ToolCall> earlier = errors.read("earlier", () -> EarlierCalls.read(submitted.text("earlier")));
        model.addAttribute("earlier", submitted.text("earlier"));
        if (earlier != null && !errors.any())
            return judge(trial, submitted.text("arguments"), earlier, new ArrayList<>(), model);
        return form(trial, submitted.text("arguments"), model.addAttribute("errors", errors));
    }

    private String judge(TriedCall trial, String typed, List<ToolCall> earlier, List<String> notes, Model model) {
        Arguments arguments = Arguments.parse(typed);
        if (!arguments.readable())
            notes.add(
                    "The arguments are not a JSON object with each key once, so conditions on them are unknown. That holds for a rule that denies, asks or shadows, and fails for one that allows.");
        Trace trace = trial.run(live.get(), tenant.name(), arguments, earlier);
        if (!trial.cwd().isBlank() && !WorkingFolder.of(trial.cwd()).isKnown())
            notes.add(
                    "This working folder counts as none: it must be an absolute path, and neither / nor a home folder.");
        if (!trace.tool().equals(trial.called()))
            notes.add("The steps are those of the call of '" + trace.tool().name()
                    + "' inside it, whose decision is the strictest.");
        Decision decision = trace.decision();
        model.addAttribute("decision", decision)
                .addAttribute("doings", Doings.of(trace.facts()))
                .addAttribute(
                        "why",
                        Why.of(
                                trace,
                                decision.policyName(),
                                decision.rule(),
                                notes,
                                "A condition on the count of calls is unknown here. The decision is that of an agent's first call."));
        return form(trial, typed, model);
    }

    private static String form(TriedCall trial, String arguments, Model model) {
        model.addAttribute("trial", trial)
                .addAttribute("arguments", arguments)
                .addAttribute("surfaces", Choice.SURFACES);
        return "playground/page";
    }
}
