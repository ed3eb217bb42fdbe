package dev.toolgate.app.access;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Someone who can sign in to the dashboard.
 *
 * @param sso whether the identity provider vouches for them, in place of a password
 * @param stamp changes with the password, which ends the logins that carry the old one
 */
record Operator(
        String name,
        Role role,
        boolean sso,
        boolean passwordTemporary,
        Instant createdAt,
        @Nullable Instant lastLoginAt,
        @Nullable String lastLoginFrom,
        @JsonIgnore UUID stamp) {}
