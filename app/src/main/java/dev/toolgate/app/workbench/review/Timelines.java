package dev.toolgate.app.workbench.review;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.verifier.verifications.RecordedVerification;
import dev.toolgate.app.verifier.verifications.VerificationQueries;
import dev.toolgate.app.web.query.QueryValues;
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

    Timelines(EventQueries events, VerificationQueries verifications) {
        this.events = events;
        this.verifications = verifications;
    }

    Timeline of(String tenant, String conversation, @Nullable UUID before) {
        if (conversation.isEmpty()) throw QueryValues.invalid("conversation", conversation, "a conversation's id");
        var calls = events.page(EventFilter.of(tenant, Map.of("conversation", conversation)), before, LIMIT);
        var checks = verifications.inConversation(tenant, conversation, before, LIMIT);
        // Only the stretch that both lists cover is shown, so that neither has a gap.
        UUID next = Stream.of(calls.next(), checks.next())
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Timeline(
                Stream.concat(
                                calls.calls().stream().map(call -> new Entry(call.id(), call.time(), call, null)),
                                checks.data().stream().map(check -> new Entry(check.id(), check.time(), null, check)))
                        .filter(entry -> next == null || entry.id().compareTo(next) >= 0)
                        .sorted(Comparator.comparing(Entry::id))
                        .toList(),
                next);
    }
}
