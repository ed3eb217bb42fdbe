package dev.toolgate.app.workbench.replay;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the approvals that a draft would add, in all and for each conversation. */
final class ApprovalCost {
    private static final int MAX_CONVERSATIONS = 100_000;
    private static final int LISTED = 100;

    /**
     * @param conversations how many were replayed; past {@link #MAX_CONVERSATIONS}, further ones count only in the total
     * @param asking how many of those would have needed any
     * @param byConversation the costliest first
     */
    record Cost(long total, long conversations, long asking, List<InConversation> byConversation) {}

    record InConversation(String id, String agent, long approvals) {}

    private final Map<List<String>, Long> counts = new HashMap<>();
    private long total;

    void note(CallCursor.Row call, boolean asked) {
        if (asked) total++;
        List<String> key = List.of(call.conversation(), call.target().scope().agent());
        if (counts.size() < MAX_CONVERSATIONS || counts.containsKey(key)) counts.merge(key, asked ? 1L : 0L, Long::sum);
    }

    Cost report() {
        List<InConversation> asking = counts.entrySet().stream()
                .filter(each -> each.getValue() > 0)
                .map(each ->
                        new InConversation(each.getKey().get(0), each.getKey().get(1), each.getValue()))
                .sorted(Comparator.comparingLong(InConversation::approvals).reversed())
                .toList();
        return new Cost(
                total, counts.size(), asking.size(), List.copyOf(asking.subList(0, Math.min(asking.size(), LISTED))));
    }
}
