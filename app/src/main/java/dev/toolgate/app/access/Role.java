package dev.toolgate.app.access;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.Choice;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ResponseStatusException;

/** Each role may do all that the ones before it may. */
enum Role {
    VIEWER,
    EDITOR,
    ADMIN;

    static final List<Choice> CHOICES = Choice.of(List.of(values()), Role::label);

    /** Anything else is a 400. */
    static Role named(String name) {
        return Stream.of(values())
                .filter(role -> role.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.BAD_REQUEST, "The role must be viewer, editor or admin."));
    }

    boolean covers(Role needed) {
        return compareTo(needed) >= 0;
    }

    String word() {
        return StoredText.of(this);
    }

    public String label() {
        return StringUtils.capitalize(word());
    }
}
