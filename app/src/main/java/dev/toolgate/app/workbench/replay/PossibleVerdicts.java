package dev.toolgate.app.workbench.replay;

import dev.toolgate.policy.Action;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Trace;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import java.util.EnumSet;
import java.util.Set;

/** Reads from a trace whether a call could have ended in more than one way, had its open conditions been known. */
final class PossibleVerdicts {
    private PossibleVerdicts() {}

    /** A count of earlier calls is always open; an unknown argument is, if the record {@code lost} it. */
    static boolean differ(Trace trace, Verdict fallback, boolean lost) {
        Set<Action> endings = EnumSet.noneOf(Action.class);
        Truth lifted = Truth.FALSE;
        for (Trace.PolicyStep step : trace.policies()) {
            if (step.policy().mode() != Policy.Mode.ENFORCE || step.applies() == Truth.FALSE) continue;
            boolean goesOn = false;
            boolean reachesDefault = true;
            for (Trace.RuleStep rule : step.rules()) {
                Truth fires = fires(rule, lost);
                if (fires == Truth.FALSE) continue;
                Action action = rule.rule().action();
                if (action == Action.SHADOW) {
                    if (lifted != Truth.TRUE) lifted = fires;
                    continue;
                }
                if (action == Action.NEXT) goesOn = true;
                else endings.add(action);
                reachesDefault = fires != Truth.TRUE;
                if (!reachesDefault) break;
            }
            if (reachesDefault) goesOn |= byDefault(step.policy().fallback(), lifted, endings);
            if (!goesOn) return endings.size() > 1;
        }
        if (byDefault(fallback == Verdict.ALLOW ? Action.ALLOW : Action.DENY, lifted, endings))
            endings.add(Action.ALLOW);
        return endings.size() > 1;
    }

    /** Adds what a default may do, and says whether the call may get past it. */
    private static boolean byDefault(Action action, Truth lifted, Set<Action> endings) {
        if (action == Action.ALLOW || (action == Action.DENY && lifted != Truth.TRUE)) endings.add(action);
        return action == Action.NEXT || (action == Action.DENY && lifted != Truth.FALSE);
    }

    private static Truth fires(Trace.RuleStep step, boolean lost) {
        Action action = step.rule().action();
        Truth fires = settled(step.tool(), action);
        for (int i = 0; i < step.conditions().size(); i++) {
            Truth holds = step.conditions().get(i);
            if (step.rule().when().get(i) instanceof Condition.CallsAbove) fires = fires.and(Truth.UNKNOWN);
            else fires = fires.and(lost ? holds : settled(holds, action));
        }
        Truth excepted = Truth.any(step.exceptions(), each -> each).not();
        return fires.and(lost ? excepted : settled(excepted, action));
    }

    private static Truth settled(Truth truth, Action action) {
        return Truth.of(action.firesOn(truth));
    }
}
