package dev.toolgate.app.tenants;

import dev.toolgate.app.document.DefaultsFormat;
import dev.toolgate.app.document.TenantSettings;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tenant's settings as typed. */
record TenantForm(boolean observe, Verdict llm, Verdict mcp, Verdict onError, String askTimeout) {
    static TenantForm of(StoredTenant tenant) {
        Defaults defaults = tenant.defaults();
        return new TenantForm(
                tenant.observe(),
                defaults.llm(),
                defaults.mcp(),
                defaults.onError(),
                String.valueOf(defaults.askTimeoutSeconds()));
    }

    static TenantForm read(Submitted fields) {
        return new TenantForm(
                fields.checked("observe"),
                verdict(fields, "llm"),
                verdict(fields, "mcp"),
                verdict(fields, "onError"),
                fields.text("askTimeout"));
    }

    public List<Choice> verdicts() {
        return List.of(new Choice("ALLOW", "Allow"), new Choice("DENY", "Deny"));
    }

    @Nullable
    TenantSettings toSettings(FieldErrors errors) {
        return errors.read("askTimeout", () -> {
            int seconds = Integer.parseInt(askTimeout.strip());
            if (seconds < 0 || seconds > DefaultsFormat.LONGEST_ASK_SECONDS)
                throw new IllegalArgumentException("Enter 0 to " + DefaultsFormat.LONGEST_ASK_SECONDS + ".");
            return new TenantSettings(null, observe, new Defaults(llm, mcp, onError, seconds));
        });
    }

    private static Verdict verdict(Submitted fields, String field) {
        return fields.choice(field, Verdict.DENY) == Verdict.ALLOW ? Verdict.ALLOW : Verdict.DENY;
    }
}
