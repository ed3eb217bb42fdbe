package dev.toolgate.app.policies;

import dev.toolgate.app.web.Choice;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import java.util.List;

/** What a guard can look for, in the words of the editor. */
final class GuardKinds {
    private GuardKinds() {}

    /** Empty for a test that has no kinds. */
    static List<Choice> of(ConditionKind check) {
        return switch (check) {
            case DANGEROUS_COMMAND -> Choice.of(List.of(CommandKind.values()), GuardKinds::command);
            case SENSITIVE -> Choice.of(List.of(SensitiveKind.values()), GuardKinds::sensitive);
            default -> List.of();
        };
    }

    private static String command(CommandKind kind) {
        return switch (kind) {
            case GIT_DATA_LOSS -> "lost git work";
            case RECURSIVE_DELETE -> "recursive deletes";
            case REMOTE_CODE -> "downloaded code";
            case SYSTEM_WRITE -> "system writes";
            case FORK_BOMB -> "fork bombs";
            case MASS_KILL -> "mass kills";
            case FORCE_PUSH -> "force pushes";
            case FILE_LOSS -> "lost files";
            case DATABASE -> "lost database data";
            case CONTAINER -> "lost volumes";
            case CLOUD -> "deleted cloud resources";
        };
    }

    private static String sensitive(SensitiveKind kind) {
        return switch (kind) {
            case API_KEY -> "API keys";
            case PRIVATE_KEY -> "private keys";
            case CARD_NUMBER -> "card numbers";
            case IBAN -> "IBANs";
            case EMAIL -> "e-mail addresses";
            case SSN -> "US social security numbers";
        };
    }
}
