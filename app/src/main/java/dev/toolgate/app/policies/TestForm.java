package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Surface;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A saved test as it is edited. */
record TestForm(
        String tool,
        String arguments,
        String cwd,
        String agent,
        String model,
        Surface surface,
        String server,
        Action expect,
        String earlier) {
    static TestForm of(SavedTest test) {
        return new TestForm(
                test.tool(),
                test.arguments().equals(Json.object()) ? "" : test.arguments().toString(),
                test.cwd(),
                test.agent(),
                test.model(),
                test.surface(),
                test.server(),
                test.expect(),
                EarlierCalls.show(test.earlier()));
    }

    static TestForm read(Submitted form) {
        return new TestForm(
                form.text("tool"),
                form.text("arguments"),
                form.text("cwd"),
                form.text("agent"),
                form.text("model"),
                form.choice("surface", Surface.LLM),
                form.text("server"),
                form.choice("expect", Action.DENY),
                form.text("earlier"));
    }

    @Nullable
    SavedTest toTest(FieldErrors errors) {
        if (tool.isBlank()) errors.add("tool", "Name the tool that is called.");
        JsonNode tree = arguments.isBlank() ? Json.object() : Json.tryRead(arguments);
        if (tree != null && !Json.repeatsKey(tree, Set.of()))
            return new SavedTest(
                    tool,
                    tree,
                    cwd.strip(),
                    agent,
                    model,
                    surface,
                    server,
                    expect,
                    requireNonNullElse(errors.read("earlier", () -> EarlierCalls.read(earlier)), List.of()));
        errors.add("arguments", "Write JSON with each key once, such as {\"command\": \"ls\"}.");
        return null;
    }

    public boolean namesCaller() {
        return !(agent + model + server + cwd + earlier).isEmpty() || surface.toServer();
    }

    public List<Choice> verdicts() {
        return Choice.of(List.of(Action.values()), verdict -> switch (verdict) {
            case ALLOW -> "Allowed";
            case DENY -> "Denied";
            case SHADOW -> "Shadowed";
            case ASK -> "Asked about";
            case NEXT -> "Let by here";
        });
    }

    public List<Choice> surfaces() {
        return Choice.SURFACES;
    }
}
