package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import java.security.SecureRandom;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.stereotype.Service;

/** The people who can log in to the dashboard. */
@Service
public class Operators implements UserDetailsService {
    private static final String FIRST = "admin";
    private static final int BCRYPT_MAX_BYTES = 72;
    /** Without the characters that are mistaken for each other. */
    private static final String ALPHABET = "abcdefghijkmnpqrstuvwxyz23456789";

    private final PasswordEncoder encoder = PasswordEncoderFactories.createDelegatingPasswordEncoder();
    private final JdbcClient jdbc;

    Operators(JdbcClient jdbc, Options options) {
        this.jdbc = jdbc;
        String password = options.variable("TOOLGATE_ADMIN_PASSWORD");
        if (password != null) setAdminPassword(password);
    }

    /** Holds on any start, which makes it the way back in after a lost password. */
    private void setAdminPassword(String password) {
        if (password.getBytes(UTF_8).length > BCRYPT_MAX_BYTES) {
            throw new StartFailure("TOOLGATE_ADMIN_PASSWORD is too long: it can have " + BCRYPT_MAX_BYTES + " bytes.");
        }
        jdbc.sql("""
                insert into operators (name, password_hash) values (?, ?)
                on conflict (name) do update set password_hash = excluded.password_hash""").params(FIRST, encoder.encode(password)).update();
    }

    /** If there is no operator, makes {@code admin} and returns its password. Call it when that can be shown. */
    public Optional<String> createFirst() {
        if (jdbc.sql("select exists (select from operators)")
                .query(Boolean.class)
                .single()) return Optional.empty();
        String password = new SecureRandom()
                .ints(20, 0, ALPHABET.length())
                .mapToObj(i -> ALPHABET.substring(i, i + 1))
                .collect(joining());
        int made = jdbc.sql("insert into operators (name, password_hash) values (?, ?) on conflict do nothing")
                .params(FIRST, encoder.encode(password))
                .update();
        return made == 1 ? Optional.of(password) : Optional.empty();
    }

    @Override
    public UserDetails loadUserByUsername(String name) {
        return jdbc.sql("select name, password_hash from operators where name = ?")
                .param(name.replace('\0', '\uFFFD'))
                .query((row, index) -> User.withUsername(row.getString("name"))
                        .password(row.getString("password_hash"))
                        .roles("ADMIN")
                        .build())
                .optional()
                .orElseThrow(() -> new UsernameNotFoundException("No such operator"));
    }
}
