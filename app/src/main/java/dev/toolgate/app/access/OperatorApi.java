package dev.toolgate.app.access;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/operators")
class OperatorApi {
    private final Operators operators;
    private final PasswordCheck passwords;

    OperatorApi(Operators operators, PasswordCheck passwords) {
        this.operators = operators;
        this.passwords = passwords;
    }

    @GetMapping
    Map<String, List<Operator>> list() {
        return Map.of("data", operators.list());
    }

    @GetMapping("/{name}")
    Operator get(@PathVariable String name) {
        return operators.get(name);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Operators.Issued create(InputStream body) throws IOException {
        TextFields given = TextFields.read(body, "name", "role");
        return operators.create(given.get("name"), Role.named(given.get("role")));
    }

    @RequestMapping(
            path = "/{name}",
            method = {RequestMethod.PATCH, RequestMethod.PUT})
    Operator setRole(InputStream body, @PathVariable String name) throws IOException {
        return operators.setRole(name, Role.named(TextFields.read(body, "role").get("role")));
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void remove(@PathVariable String name) {
        operators.remove(name);
    }

    @PostMapping("/{name}/reset-password")
    Operators.Issued resetPassword(@PathVariable String name) {
        return operators.resetPassword(name);
    }

    @PutMapping("/{name}/password")
    Operator changePassword(InputStream body, @PathVariable String name, HttpServletRequest request)
            throws IOException {
        TextFields given = TextFields.read(body, "current_password", "new_password");
        String current = given.get("current_password");
        String password = Passwords.checked(given.get("new_password"), current);
        return operators.changePassword(
                passwords.confirm(operators.get(name).name(), current, request.getRemoteAddr()), password);
    }
}
