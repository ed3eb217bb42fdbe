package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.SavedRequestAwareAuthenticationSuccessHandler;

/** Records a login, and leads on to the page that was asked for. */
final class LoginSuccess extends SavedRequestAwareAuthenticationSuccessHandler {
    private final Operators operators;
    private final AuditLog audit;

    LoginSuccess(Operators operators, AuditLog audit) {
        this.operators = operators;
        this.audit = audit;
        setDefaultTargetUrl("/ui/");
    }

    @Override
    public void onAuthenticationSuccess(HttpServletRequest request, HttpServletResponse response, Authentication login)
            throws IOException, ServletException {
        operators.noteLogin(login.getName(), request.getRemoteAddr());
        audit.record(
                AuditEvent.LOGIN,
                login.getName(),
                null,
                "Signed in as " + operators.get(login.getName()).role().word() + ".");
        super.onAuthenticationSuccess(request, response, login);
    }
}
