package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.SecureRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.server.ResponseStatusException;

/** Makes, hashes and compares passwords. */
final class Passwords {
    /** All that bcrypt reads. */
    static final int MAX_BYTES = 72;

    static final int MIN_CHARACTERS = 12;
    /** Without the characters that are mistaken for each other. */
    private static final String ALPHABET = "abcdefghijkmnpqrstuvwxyz23456789";
    /** Takes as long to compare with as a real hash, so that the time of a failure does not tell which names exist. */
    private static final String NOBODYS = "{bcrypt}$2a$10$" + "x".repeat(53);

    private static final PasswordEncoder ENCODER = PasswordEncoderFactories.createDelegatingPasswordEncoder();

    private Passwords() {}

    static String generate() {
        return new SecureRandom()
                .ints(20, 0, ALPHABET.length())
                .mapToObj(i -> ALPHABET.substring(i, i + 1))
                .collect(Collectors.joining());
    }

    static boolean tooLong(String password) {
        return password.getBytes(UTF_8).length > MAX_BYTES;
    }

    /** A password that an operator may not choose is a 400. */
    static String checked(String password, String current) {
        if (password.equals(current) && !password.isEmpty())
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "The new password must differ from the current one.");
        if (password.codePointCount(0, password.length()) >= MIN_CHARACTERS && !tooLong(password)) return password;
        throw new ResponseStatusException(
                HttpStatus.BAD_REQUEST,
                "A password needs at least " + MIN_CHARACTERS + " characters, and at most " + MAX_BYTES + " bytes.");
    }

    static String hash(String password) {
        return ENCODER.encode(password);
    }

    static boolean matches(String password, @Nullable String hash) {
        return !tooLong(password) && ENCODER.matches(password, hash == null ? NOBODYS : hash) && hash != null;
    }
}
