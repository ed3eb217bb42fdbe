package dev.toolgate.app.access;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Someone at the dashboard without a browser: a cookie, and the token of the last page. */
final class Visitor {
    private static final Pattern TOKEN = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"");

    private String node = RunningToolgate.get().adminUrl();
    private String cookie = "none=none";
    private String token = "";

    /** Goes on at another node, with the same cookie. */
    Visitor at(RunningToolgate other) {
        node = other.adminUrl();
        return this;
    }

    /** Gives where the login leads. */
    String logIn(String name, String password) {
        get("/ui/login");
        String next =
                post("/ui/login", "username=" + name + "&password=" + password).header("Location");
        get("/ui/login");
        return next;
    }

    Reply get(String path) {
        return send(request(path).header("Accept", "text/html"));
    }

    Reply post(String path, String form) {
        return send(request(path)
                .header("Accept", "text/html")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form)));
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(node + path))
                .header("Cookie", cookie)
                .header("X-CSRF-TOKEN", token);
    }

    Reply send(HttpRequest.Builder request) {
        Reply reply = RunningToolgate.send(request);
        reply.headers().allValues("Set-Cookie").stream()
                .filter(set -> set.startsWith("toolgate_session"))
                .forEach(set -> cookie = set.split(";", 2)[0]);
        Matcher found = TOKEN.matcher(reply.body());
        if (found.find()) token = found.group(1);
        return reply;
    }
}
