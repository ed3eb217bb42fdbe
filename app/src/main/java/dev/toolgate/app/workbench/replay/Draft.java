package dev.toolgate.app.workbench.replay;

import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.ToolKinds;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A tenant's policies as they would be after a save.
 *
 * @param asEnforcing the drafts in shadow mode, which would change nothing unless they were replayed as enforcing
 */
record Draft(Evaluator evaluator, List<String> asEnforcing) {
    /** Each draft takes the place, and so the age, of the stored policy that its key names. */
    static Draft over(
            List<Policy> ahead, List<Policy> stored, Map<String, Policy> drafts, Defaults defaults, ToolKinds kinds) {
        Map<String, Policy> all = new LinkedHashMap<>();
        stored.forEach(policy -> all.put(policy.name(), policy));
        List<String> asEnforcing = new ArrayList<>();
        drafts.forEach((replaced, policy) -> {
            boolean shadow = policy.mode() == Policy.Mode.SHADOW;
            if (shadow) asEnforcing.add(policy.name());
            all.put(replaced, shadow ? policy.withMode(Policy.Mode.ENFORCE) : policy);
        });
        return new Draft(new Evaluator(ahead, List.copyOf(all.values()), defaults, kinds), asEnforcing);
    }
}
