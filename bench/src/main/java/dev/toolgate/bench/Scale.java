package dev.toolgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** How fast the pages answer, and replay reads, over a long record. */
final class Scale {
    private static final int PAGE_MILLIS = 300;
    private static final int REPLAY_RATE = 50_000;
    private static final int REPEATS = 5;
    private static final int CHUNK = 500_000;
    private static final Pattern NAVIGATION = Pattern.compile("<a(?=[^>]*class=\"nav-entry)[^>]*href=\"([^\"]+)\"");

    /** Those that match nothing, or one old call, are the worst case: no early page of results ends the search. */
    private static final List<String> VIEWS = List.of(
            "/ui/conversations",
            "/ui/conversations?agent=agent-3",
            "/ui/conversations?agent=nobody",
            "/ui/calls/timeline?conversation=conversation-3-0",
            "/ui/calls?outcome=all&agent_part=nobody",
            "/ui/tools",
            "/ui/shadow",
            "/ui/history",
            "/ui/connect",
            "/ui/audit",
            "/ui/overview?range=1h",
            "/ui/overview?range=7d",
            "/ui/overview?range=30d",
            "/ui/calls?outcome=all",
            "/ui/calls?outcome=shadowed&policy=trial",
            "/ui/calls?outcome=all&tool=tool_7&agent=agent-3",
            "/ui/calls?outcome=all&conversation=conversation-3-0",
            "/ui/calls?outcome=all&request_id=request-1",
            "/ui/calls?outcome=all&tool=never_called",
            "/ui/calls?outcome=all&q=curl",
            "/ui/calls?outcome=all&q=never-written");

    /** The policies under which calls.sql has its outcomes. The blank is for one more rule. */
    private static final String POLICIES = """
            defaults: {mcp: allow}
            policies:
              - name: careful
                rules:
                  - {id: no-force, tool: bash, when: [{param: command, contains: --force}], action: deny}
                  - {id: no-web, tool: web_fetch, action: deny}
                  %s
              - name: trial
                mode: shadow
                rules:
                  - {id: no-publish, tool: bash, when: [{param: command, contains: npm publish}], action: deny}
            """;

    private static final String DRAFT_RULE =
            "- {id: no-curl, tool: bash, when: [{param: command, contains: curl}], action: deny}";

    private final ToolgateProcess toolgate;

    Scale(ToolgateProcess toolgate) {
        this.toolgate = toolgate;
    }

    /** Whether every target was met. */
    boolean run(long calls) throws IOException, InterruptedException, SQLException {
        System.out.printf("%,d calls over 30 days%n", calls);
        toolgate.post("/api/import", POLICIES.formatted(""));
        fill(calls);
        toolgate.logIn();
        boolean met = true;
        System.out.printf("%n%8s %9s  %s%n", "first ms", "median ms", "page");
        for (String path : pages()) met &= timePage(path);
        return timeReplay(calls) && met;
    }

    private void fill(long calls) throws IOException, SQLException {
        String insert = script("calls.sql")
                .replace(":total", Long.toString(calls))
                .replace(":end", Long.toString(Instant.now().getEpochSecond()));
        try (Connection connection = toolgate.database();
                Statement sql = connection.createStatement()) {
            sql.execute("set work_mem = '256MB'");
            sql.execute("select ensure_events_partition(current_date - days) from generate_series(-1, 31) as days");
            for (long done = 0; done < calls; done += CHUNK) {
                long last = Math.min(calls, done + CHUNK);
                sql.execute(insert.replace(":first", done + 1 + "::bigint").replace(":last", Long.toString(last)));
                System.out.printf("%,d written%n", last);
            }
            sql.execute(script("rollups.sql"));
            sql.execute("vacuum analyze"); // as autovacuum would have, over a month
        }
    }

    private static String script(String name) throws IOException {
        try (InputStream text = Objects.requireNonNull(Scale.class.getResourceAsStream("/" + name))) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }

    private List<String> pages() throws IOException, InterruptedException {
        List<String> pages = new ArrayList<>();
        NAVIGATION.matcher(toolgate.page("/ui/connect")).results().forEach(entry -> pages.add(entry.group(1)));
        if (pages.isEmpty()) throw new IOException("The navigation has no entries.");
        pages.addAll(VIEWS);
        pages.add("/ui/calls/"
                + toolgate.get("/api/events?limit=1").at("/data/0/id").asText());
        return pages;
    }

    private boolean timePage(String path) throws IOException, InterruptedException {
        long[] millis = new long[1 + REPEATS];
        for (int i = 0; i < millis.length; i++) {
            long start = System.nanoTime();
            toolgate.page(path);
            millis[i] = (System.nanoTime() - start) / 1_000_000;
        }
        Arrays.sort(millis, 1, millis.length);
        long median = millis[1 + REPEATS / 2];
        System.out.printf("%8d %9d  %s%s%n", millis[0], median, path, median < PAGE_MILLIS ? "" : "  MISSED");
        return median < PAGE_MILLIS;
    }

    private boolean timeReplay(long calls) throws IOException, InterruptedException {
        long start = System.nanoTime();
        JsonNode result = toolgate.post("/api/replay", POLICIES.formatted(DRAFT_RULE));
        double seconds = (System.nanoTime() - start) / 1e9;
        long examined = result.path("examined").asLong();
        boolean met = examined == calls && examined / seconds >= REPLAY_RATE;
        System.out.printf(
                "%nReplay: %,d calls in %.1f s, %,.0f a second; %,d newly blocked, %,d newly allowed%s%n",
                examined,
                seconds,
                examined / seconds,
                result.path("newly_blocked").asLong(),
                result.path("newly_allowed").asLong(),
                met ? "" : "  MISSED");
        return met;
    }
}
