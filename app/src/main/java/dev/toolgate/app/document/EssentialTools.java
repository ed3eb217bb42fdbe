package dev.toolgate.app.document;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Catalog;
import dev.toolgate.call.KnownClient;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import java.util.ArrayList;
import java.util.List;

/** Warns where a default of deny catches a tool without which an agent cannot work at all. */
final class EssentialTools {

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
        List<String> caught = new ArrayList<>();
        for (KnownClient client : KnownClient.ALL) {
            Tool tool = client.needs();
            if (tool == null) continue;
            ToolEntry entry = Catalog.entryOf(new ToolCall(tool, Arguments.NONE), false);
            if (rules.stream()
                    .noneMatch(rule -> rule.calls().covers(tool, entry) == Truth.TRUE
                            && (rule.action() != Action.DENY || rule.when().isEmpty())))
                caught.add(client.name() + "'s " + tool.name());
        }
        if (!caught.isEmpty())
            root.findings()
                    .warn(new Fault(
                            0,
                            "",
                            what + " also catches " + String.join(" and ", caught)
                                    + ". An agent cannot work without that tool, so allow it if you run one"));
    }
}
