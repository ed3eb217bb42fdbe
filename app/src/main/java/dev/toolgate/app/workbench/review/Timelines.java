package dev.toolgate.app.workbench.review;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.conversations.Conversation;
import dev.toolgate.app.calls.conversations.ConversationQueries;
import dev.toolgate.app.verifier.verifications.RecordedVerification;
import dev.toolgate.app.verifier.verifications.VerificationQueries;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.spi.EventIds;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Puts a conversation's calls and verifications in one order. */
@Service
class Timelines {
    private static final int LIMIT = 200;
    /** How far a verification may lie outside its conversation's first and last turn. */
    private static final Duration LAG = Duration.ofMinutes(2);

    /** One of {@code call} and {@code verification} is null. */
    record Entry(
            UUID id,
            Instant time,
            @Nullable RecordedCall call,
            @Nullable RecordedVerification verification) {}

    /** Oldest first. {@code next} is the {@code before} of the stretch that precedes this one, if any may. */
    record Timeline(List<Entry> entries, @Nullable UUID next) {
        List<RecordedCall> calls() {
            return entries.stream().map(Entry::call).filter(Objects::nonNull).toList();
        }
    }

    private final EventQueries events;
    private final VerificationQueries verifications;

    private final ConversationQueries conversations;

    Timelines(EventQueries events, VerificationQueries verifications, ConversationQueries conversations) {
        this.conversations = conversations;
        this.events = events;
        this.verifications = verifications;
    }

    /** An empty agent stands for any. */
    Timeline of(String tenant, String conversation, String agent, @Nullable UUID before) {
        if (conversation.isEmpty()) throw QueryValues.invalid("conversation", conversation, "a conversation's id");
        // Its row says when it was, so that an old one is reached without reading all that came since.
        List<Conversation> known = conversations.named(tenant, conversation, agent);
        Instant start = known.stream()
                .map(Conversation::started)
                .min(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        UUID end = before != null
                ? before
                : known.stream()
                        .map(Conversation::lastSeen)
                        .max(Comparator.naturalOrder())
                        .filter(last -> last.isBefore(Instant.now().minus(LAG)))
                        .map(last -> EventIds.firstAt(last.plus(LAG)))
                        .orElse(null);
        var calls = events.page(
                EventFilter.of(tenant, Map.of("conversation", conversation, "agent", agent, "from", start.toString())),
                end,
                LIMIT);
        var checks = verifications.inConversation(tenant, conversation, end, LIMIT);
        // Only the stretch that both lists cover is shown, so that neither has a gap.
        UUID next = Stream.of(calls.next(), checks.next())
                .filter(Objects::nonNull)
                .filter(edge -> edge.compareTo(EventIds.firstAt(start.minus(LAG))) > 0)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Timeline(
                Stream.concat(
                                calls.calls().stream().map(call -> new Entry(call.id(), call.time(), call, null)),
                                checks.data().stream()
                                        .filter(check -> agent.isEmpty()
                                                || check.context().agent().equals(agent))
                                        .map(check -> new Entry(check.id(), check.time(), null, check)))
                        .filter(entry -> next == null || entry.id().compareTo(next) >= 0)
                        .sorted(Comparator.comparing(Entry::id))
                        .toList(),
                next);
    }
}
