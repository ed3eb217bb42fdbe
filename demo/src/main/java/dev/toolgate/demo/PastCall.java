package dev.toolgate.demo;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * A call that a scripted agent is said to have made before the demo began.
 *
 * @param server the MCP server, or "" for a model's call
 */
public record PastCall(
        Instant time,
        String agent,
        String conversation,
        String server,
        String upstream,
        String model,
        String tool,
        String arguments) {
    private static final int DAYS = 7;

    /** Oldest first: conversations of a few dozen calls, most of them by day and on weekdays. */
    public static List<PastCall> week(Instant now) {
        var random = new Random(1);
        List<PastCall> calls = new ArrayList<>();
        for (int hours = DAYS * 24; hours > 0; hours--) {
            ZonedDateTime start = now.minus(Duration.ofHours(hours)).atZone(ZoneId.systemDefault());
            boolean weekend = start.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) > 0;
            double busy = (start.getHour() >= 8 && start.getHour() < 19 ? 0.5 : 0.08) * (weekend ? 0.3 : 1);
            for (String agent : Scene.AGENTS) {
                if (random.nextDouble() >= busy) continue;
                List<Scene> scenes = Scene.weightedFor(agent);
                Instant time = start.toInstant().plusSeconds(random.nextInt(1800));
                for (int left = 5 + random.nextInt(20); left > 0; left--) {
                    time = time.plusSeconds(5 + random.nextInt(60));
                    calls.add(of(time, agent + "-past-" + hours, scenes.get(random.nextInt(scenes.size()))));
                }
            }
        }
        calls.sort(Comparator.comparing(PastCall::time));
        return calls;
    }

    public boolean observed() {
        return agent.equals(Scene.NEWCOMER);
    }

    private static PastCall of(Instant time, String conversation, Scene scene) {
        if (scene.agent().equals(Scene.TRIAGE))
            return new PastCall(time, scene.agent(), conversation, "tracker", "", "", scene.tool(), scene.arguments());
        boolean large = scene.agent().equals(Scene.CODER);
        return new PastCall(
                time,
                scene.agent(),
                conversation,
                "",
                large ? "anthropic" : "openai",
                large ? "scripted-large" : "scripted-small",
                scene.tool(),
                scene.arguments());
    }
}
