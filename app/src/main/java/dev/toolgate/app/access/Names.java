package dev.toolgate.app.access;

import dev.toolgate.app.calls.StoredText;
import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The names of operators and admin keys. None has a colon, so none can pass for {@code sso:ann} or {@code key:ci}. */
final class Names {
    private static final Pattern USABLE = Pattern.compile("[a-z0-9][a-z0-9._@-]{0,63}");

    private Names() {}

    static String normal(String typed) {
        return StoredText.safe(typed.strip().toLowerCase(Locale.ROOT));
    }

    /** A name that cannot be used is a 400. */
    static String checked(String typed) {
        String name = normal(typed);
        if (USABLE.matcher(name).matches()) return name;
        throw new ResponseStatusException(
                HttpStatus.BAD_REQUEST,
                "A name has up to 64 letters from a to z, digits and . _ @ -, and starts with a letter or a digit.");
    }
}
