package dev.toolgate.app.document;

import dev.toolgate.call.Tool;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import java.util.List;

/** Warns where a default of deny catches a tool without which an agent cannot work at all. */
final class EssentialTools {
    private record Need(String agent, Tool tool) {}

    private static final List<Need> NEEDS = List.of(
            new Need("Codex", new Tool("exec", null, "custom")),
            new Need("Cline", Tool.function("attempt_completion")));

    private EssentialTools() {}

    static void check(Document document, Value root) {
        List<Policy> live = document.policies().stream()
                .filter(policy -> policy.mode() != Policy.Mode.OFF
                        && policy.appliesTo().mayMeet(Surface.LLM)
                        && policy.appliesTo().servers().isAny())
                .toList();
        for (Policy policy : live) {
            if (policy.fallback() == Action.DENY)
                warn(root, "the default of deny in " + Value.quote(policy.name()), policy.rules());
        }
        if (document.defaults() != null && document.defaults().llm() == Verdict.DENY)
            warn(
                    root,
                    "defaults.llm: deny",
                    live.stream().flatMap(policy -> policy.rules().stream()).toList());
    }

    private static void warn(Value root, String what, List<Rule> rules) {
        List<String> caught = NEEDS.stream()
                .filter(need -> rules.stream()
                        .noneMatch(rule -> rule.covers(need.tool()) == Truth.TRUE
                                && (rule.action() != Action.DENY || rule.when().isEmpty())))
                .map(need -> need.agent() + "'s " + need.tool().name())
                .toList();
        if (!caught.isEmpty())
            root.findings()
                    .warn(new Fault(
                            0,
                            "",
                            what + " also catches " + String.join(" and ", caught)
                                    + ". An agent cannot work without that tool, so allow it if you run one"));
    }
}
