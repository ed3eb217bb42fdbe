package dev.toolgate.app.access;

import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/admin-keys")
class AdminKeyApi {
    private final AdminKeys keys;

    AdminKeyApi(AdminKeys keys) {
        this.keys = keys;
    }

    @GetMapping
    Map<String, List<AdminKeys.Key>> list() {
        return Map.of("data", keys.list());
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    AdminKeys.Issued create(InputStream body, Principal actor) throws IOException {
        TextFields given = TextFields.read(body, "name", "role");
        return keys.create(actor.getName(), given.get("name"), Role.named(given.get("role")));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void revoke(@PathVariable UUID id) {
        keys.revoke(id);
    }
}
