package dev.toolgate.app.policies.templates;

import dev.toolgate.policy.Policy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.ResponseStatusException;

/** The templates that the jar carries. Pages reach it as {@code @policyTemplates}. */
@Component
public class PolicyTemplates {
    private final SingletonSupplier<List<PolicyTemplate>> all = SingletonSupplier.of(() -> Stream.of(
                    "no-destructive-commands",
                    "no-secret-files",
                    "no-secrets-out",
                    "stay-in-project",
                    "read-only-agent",
                    "ask-after-web",
                    "tests-before-commit")
            .map(PolicyTemplates::load)
            .toList());

    public List<PolicyTemplate> all() {
        return all.obtain();
    }

    /** The template of whose earlier version this policy was made; otherwise null. */
    public @Nullable PolicyTemplate successorOf(Policy stored) {
        return all().stream()
                .filter(template -> template.succeeds(stored))
                .findAny()
                .orElse(null);
    }

    public Policy policy(String name) {
        return named(name).policy();
    }

    PolicyTemplate named(String name) {
        return all().stream()
                .filter(template -> template.name().equals(name))
                .findAny()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "There is no template named '" + name + "'."));
    }

    private static PolicyTemplate load(String name) {
        try {
            return PolicyTemplate.read(
                    new ClassPathResource("policy-templates/" + name + ".yaml").getContentAsByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
