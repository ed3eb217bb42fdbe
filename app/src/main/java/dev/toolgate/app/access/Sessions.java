package dev.toolgate.app.access;

import org.springframework.boot.autoconfigure.web.ServerProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.session.config.annotation.web.http.EnableSpringHttpSession;
import org.springframework.session.jdbc.JdbcIndexedSessionRepository;
import org.springframework.session.jdbc.PostgreSqlJdbcIndexedSessionRepositoryCustomizer;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** Keeps logins in the database. Spring's own set-up does the same, but loads an XML parser to do so, which slows the start. */
@Configuration(proxyBeanMethods = false)
@EnableSpringHttpSession
class Sessions {
    @Bean
    JdbcIndexedSessionRepository sessionRepository(
            JdbcTemplate jdbc, PlatformTransactionManager transactions, ServerProperties server) {
        var apart = new TransactionTemplate(transactions);
        apart.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
        var sessions = new JdbcIndexedSessionRepository(jdbc, apart);
        sessions.setDefaultMaxInactiveInterval(server.getServlet().getSession().getTimeout());
        // Two pages that load together both add the CSRF token to a new login, so the second write must not fail.
        new PostgreSqlJdbcIndexedSessionRepositoryCustomizer().customize(sessions);
        return sessions;
    }
}
