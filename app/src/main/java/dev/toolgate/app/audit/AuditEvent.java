package dev.toolgate.app.audit;

import dev.toolgate.app.calls.StoredText;
import org.springframework.util.StringUtils;

/** The kinds of entry in the audit log. Their names, in lower case, are part of the API. */
public enum AuditEvent {
    LOGIN,
    LOGOUT,
    LOGIN_FAILED,
    LOCKOUT,
    CHANGE,
    EXPORT,
    REFUSAL;

    public String label() {
        return StringUtils.capitalize(StoredText.of(this).replace('_', ' '));
    }
}
