package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.launch.OidcFlags;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.secrets.Fingerprint;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Turns what the identity provider says of someone into an operator. It finds them by subject, and never by name. */
@Service
class SsoOperators {
    private static final int LONGEST_NAME = 64;

    private final OperatorRepository repository;
    private final OidcFlags flags;

    SsoOperators(OperatorRepository repository, Options options) {
        this.repository = repository;
        this.flags = options.oidc();
    }

    /** With no role there is no operator: one from an earlier login is removed, which ends their other logins. */
    Optional<Operator> admit(Map<String, Object> claims) {
        String identity = StoredText.safe(flags.issuer() + " " + claims.get("sub"));
        Role role = roleOf(claims);
        String name = nameOf(claims);
        String apart = name + "-" + Fingerprint.of(identity.getBytes(UTF_8)).substring(0, 8);
        return repository.inTurn(() -> {
            Optional<OperatorEntity> known = repository.findByIdentity(identity);
            if (role == null) {
                known.ifPresent(repository::delete);
                return Optional.empty();
            }
            OperatorEntity row =
                    known.orElseGet(() -> OperatorEntity.of(repository.existsById(name) ? apart : name, role));
            row.identity = identity;
            row.role = role.word();
            return Optional.of(repository.save(row).shown());
        });
    }

    /** No operator with a password has a colon in the name. */
    static String nameOf(Map<String, Object> claims) {
        String name = Stream.of("preferred_username", "email", "sub")
                .map(claims::get)
                .filter(Objects::nonNull)
                .map(Object::toString)
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElse("");
        String plain = Names.normal(name).replaceAll("[^a-z0-9._@-]", "-");
        return "sso:" + plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
    }

    private @Nullable Role roleOf(Map<String, Object> claims) {
        // Some providers let people type any address.
        if (flags.roleClaim().equals("email") && !"true".equals(String.valueOf(claims.get("email_verified"))))
            return null;
        Object claim = at(claims, flags.roleClaim());
        Collection<?> values = claim instanceof Collection<?> list ? list : Collections.singleton(claim);
        Predicate<String> held = wanted -> values.stream().anyMatch(wanted::equals);
        if (flags.admins().stream().anyMatch(held)) return Role.ADMIN;
        if (flags.editors().stream().anyMatch(held)) return Role.EDITOR;
        return flags.viewers().stream().anyMatch(held) ? Role.VIEWER : null;
    }

    /** A claim's own name may have dots, so that is tried before a path. */
    private static @Nullable Object at(Map<?, ?> claims, String path) {
        if (claims.containsKey(path)) return claims.get(path);
        String[] steps = path.split("\\.", 2);
        return steps.length == 2 && claims.get(steps[0]) instanceof Map<?, ?> inner ? at(inner, steps[1]) : null;
    }
}
