package dev.toolgate.app.workbench.playground;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.conversations.ConversationQueries;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.Document;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.policies.FlagPolicy;
import dev.toolgate.app.transfer.history.History;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Facts;
import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Past;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.ToolKinds;
import dev.toolgate.policy.Trace;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Works out again why a recorded call got its decision, from the revision that decided it. */
@Service
class RecordedTraces {
    private static final int MAX_EARLIER = 500;

    /** @param revision null where the call is older than the history */
    record Retraced(RecordedCall call, @Nullable Long revision, Why why, Doings doings) {}

    private final LiveSnapshot live;
    private final Cache<String, Document> byDocument = Caffeine.newBuilder()
            .maximumWeight(2L * Documents.MAX_BYTES)
            .weigher((String document, Document read) -> document.length() + (64 << 10))
            .build();
    private final EventQueries events;
    private final History history;
    private final FlagPolicy flags;

    private final ConversationQueries conversations;

    RecordedTraces(
            EventQueries events,
            History history,
            FlagPolicy flags,
            LiveSnapshot live,
            ConversationQueries conversations) {
        this.conversations = conversations;
        this.live = live;
        this.events = events;
        this.history = history;
        this.flags = flags;
    }

    RecordedCall find(String tenant, UUID id) {
        return events.find(tenant, id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No call has this id."));
    }

    Retraced retrace(String tenant, UUID id) {
        RecordedCall call = find(tenant, id);
        Long revision = history.revisionAt(tenant, call.context().revision()).orElse(null);
        ToolKinds kinds = live.get().tenant(tenant).evaluator().kinds();
        var shown = new ToolCall(
                call.tool(),
                call.argumentsCut() || call.origin() == Origin.SCRIPT
                        ? known(call)
                        : Arguments.parse(call.arguments()));
        Doings doings = Doings.of(new Facts(
                kinds.entryOf(call.context().scope(false), shown),
                shown.arguments(),
                WorkingFolder.of(call.context().folder())));
        if (revision == null)
            return new Retraced(
                    call,
                    null,
                    new Why(
                            List.of(),
                            List.of(
                                    "This call is older than the history, so the policies that judged it are not known.")),
                    doings);
        Evaluator evaluator = byDocument
                .get(
                        history.documentAt(tenant, revision).orElseThrow(),
                        yaml -> Documents.read(yaml.getBytes(UTF_8)).document())
                .evaluator(flags.flags().policies(), kinds.readOnly());
        Trace trace = evaluator.explain(
                call.context().scope(false),
                new ToolCall(call.tool(), known(call)),
                Situation.at(call.time(), call.context().folder()).after(pastOf(call, evaluator)));
        RecordedCall.Ruling ruling = call.decision();
        List<String> notes = gaps(call);
        Decision again = trace.decision();
        boolean sameRule =
                Objects.equals(again.policyName(), ruling.policy()) && Objects.equals(again.rule(), ruling.rule());
        if (call.origin() == Origin.PROVIDER)
            notes.add("The provider ran this call before Toolgate saw it, so it was recorded and not judged.");
        else if (call.origin() == Origin.DEFINITION)
            notes.add("This is a tool's definition, which was judged with no arguments.");
        else if (sameRule
                && call.would() != null
                && ruling.verdict().letsThrough()
                && !again.verdict().letsThrough())
            notes.add("The agent or its tenant was only observed, so nothing was enforced.");
        else if (sameRule && again.verdict() == Verdict.ASK) notes.add("The rule held the call for an operator.");
        else if (!sameRule || again.verdict() != ruling.verdict())
            notes.add(
                    "These steps alone do not give the recorded decision. It also rested on something that is not kept, such as a value that is unknown here, a limit, a scan or the flags of that time.");
        if (!flags.flags().policies().isEmpty())
            notes.add("Flags are not stored, so their policy is shown as it is now.");
        return new Retraced(
                call,
                revision,
                Why.of(
                        trace,
                        ruling.policy(),
                        ruling.rule(),
                        notes,
                        "The count of earlier calls is not recorded, so a condition on it is unknown here."),
                doings);
    }

    /** Works the conversation's state out again from its recorded calls. What lies before those that are read is unknown. */
    private Past pastOf(RecordedCall call, Evaluator evaluator) {
        if (!evaluator.remembers()) return Past.NONE;
        Context from = call.context();
        Instant start = from.surface().toServer()
                ? call.time().minus(Duration.ofHours(1))
                : conversations.started(from).orElse(Instant.EPOCH);
        EventQueries.Page before = events.page(
                EventFilter.of(
                        from.tenant(),
                        Map.of(
                                "agent",
                                from.agent(),
                                "conversation",
                                from.surface().toServer() ? "" : from.conversation(),
                                "from",
                                start.toString())),
                call.id(),
                MAX_EARLIER);
        Past past = before.next() == null ? Past.NONE : Past.UNKNOWN;
        for (int i = before.calls().size() - 1; i >= 0; i--) {
            RecordedCall earlier = before.calls().get(i);
            if (!earlier.decision().verdict().letsThrough()
                    || earlier.context().surface().toServer() != from.surface().toServer()) continue;
            Situation then = Situation.at(earlier.time(), earlier.context().folder());
            past = past.with(evaluator
                    .judge(earlier.context().scope(false), new ToolCall(earlier.tool(), known(earlier)), then)
                    .marks());
        }
        return past;
    }

    /** How the recorded arguments fall short of the call's. */
    static List<String> gaps(RecordedCall call) {
        List<String> notes = new ArrayList<>();
        if (!call.argumentsReadable())
            notes.add(
                    "The arguments could not be read. An unknown condition holds for a rule that denies, asks or shadows, and fails for one that allows.");
        else if (call.argumentsCut())
            notes.add(
                    "Only the start of the arguments was kept, so conditions on them are unknown here. The decision was made on all of them.");
        else if (call.argumentsMasked())
            notes.add(
                    "Secrets were masked in the record, so conditions on those values are unknown here. The decision was made on the real ones.");
        return notes;
    }

    private static Arguments known(RecordedCall call) {
        if (call.argumentsCut() || !call.argumentsReadable()) return Arguments.unknown(call.arguments());
        Arguments kept = Arguments.parse(call.arguments());
        return call.argumentsMasked() || call.origin() == Origin.SCRIPT
                ? new Arguments(withUnknowns(kept.tree()), null)
                : kept;
    }

    /** A masked value is unknown, as is a script's variable, which the record has as a word. */
    private static JsonNode withUnknowns(JsonNode node) {
        if (node.isArray())
            return Json.array()
                    .addAll(node.valueStream().map(RecordedTraces::withUnknowns).toList());
        if (!node.isObject())
            return node.asText().contains("[masked:") || node.asText().equals(Arguments.UNKNOWN_VALUE.asText())
                    ? Arguments.UNKNOWN_VALUE
                    : node;
        ObjectNode copy = Json.object();
        for (var field : node.properties()) {
            if (field.getKey().contains("[masked:")) return Arguments.UNKNOWN_VALUE;
            copy.set(field.getKey(), withUnknowns(field.getValue()));
        }
        return copy;
    }
}
