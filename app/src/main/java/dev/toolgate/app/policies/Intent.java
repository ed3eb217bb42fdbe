package dev.toolgate.app.policies;

import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.Fact;
import dev.toolgate.guard.shell.CommandKind;
import org.jspecify.annotations.Nullable;

/** What an operator may mean by a new rule, as the editor offers it. Each holds in every client. */
enum Intent {
    RUNS_A_COMMAND("runs a command", "forbidden-commands", Fact.COMMANDS, ConditionKind.STARTS_WITH),
    WRITES_A_FILE("writes a file", "protected-files", Fact.WRITES, ConditionKind.PATH_MATCHES),
    READS_A_FILE("reads a file", "private-files", Fact.READS, ConditionKind.PATH_MATCHES),
    CONTACTS_A_HOST("contacts a host", "forbidden-hosts", Fact.HOSTS, ConditionKind.MATCHES),
    FORCE_PUSHES("force-pushes", "no-force-push", Fact.COMMANDS, ConditionKind.DANGEROUS_COMMAND),
    TOUCHES_SECRETS("touches a file of secrets", "secrets-stay-shut", Fact.PATHS, ConditionKind.SECRET_FILE),
    LEAVES_THE_PROJECT("writes outside the project", "project-only", Fact.WRITES, ConditionKind.PATH_OUTSIDE);

    private final String words;
    private final String policyName;
    private final Fact fact;
    private final ConditionKind check;

    Intent(String words, String policyName, Fact fact, ConditionKind check) {
        this.words = words;
        this.policyName = policyName;
        this.fact = fact;
        this.check = check;
    }

    /** The one whose button was pressed in this rule's part of the form; otherwise null. */
    static @Nullable Intent chosenIn(Submitted rule) {
        return rule.checked("intent") ? rule.choice("intent", RUNS_A_COMMAND) : null;
    }

    String words() {
        return words;
    }

    /** For a policy that has no name yet. */
    String policyName() {
        return policyName;
    }

    /** Whole, or with just its value left to type. */
    ConditionForm condition() {
        return new ConditionForm(
                ConditionForm.Lead.WHEN,
                fact,
                "",
                check,
                this == LEAVES_THE_PROJECT ? "., /tmp" : "",
                PatternForm.read(Submitted.NOTHING),
                "",
                GuardKinds.of(check).stream()
                        .filter(kind -> kind.value().equals(CommandKind.FORCE_PUSH.name()))
                        .toList());
    }
}
