package dev.toolgate.app.workbench.review;

import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.conversations.Conversation;
import dev.toolgate.app.calls.conversations.ConversationQueries;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.query.ViewUrl;
import dev.toolgate.policy.ToolKinds;
import dev.toolgate.spi.EventIds;
import dev.toolgate.spi.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** One conversation, as a story. */
@Controller
class StoryPages {
    private static final String PATH = "/ui/calls/timeline";

    /** @param afterBlock whether it is what the agent did next, once its last call was blocked */
    record Step(RecordedCall call, Deed deed, @Nullable Mark mark, boolean afterBlock) {}

    private final Timelines timelines;
    private final ConversationQueries conversations;
    private final EventQueries events;
    private final CallMarks marks;
    private final LiveSnapshot live;
    private final CurrentTenant tenant;

    StoryPages(
            Timelines timelines,
            ConversationQueries conversations,
            EventQueries events,
            CallMarks marks,
            LiveSnapshot live,
            CurrentTenant tenant) {
        this.timelines = timelines;
        this.conversations = conversations;
        this.events = events;
        this.marks = marks;
        this.live = live;
        this.tenant = tenant;
    }

    /** @param around a call that the stretch should surround, however old it is */
    @GetMapping(PATH)
    String story(
            @RequestParam String conversation,
            @RequestParam(defaultValue = "") String agent,
            @RequestParam(required = false) @Nullable UUID around,
            @RequestParam(required = false) @Nullable UUID before,
            Model model) {
        List<Conversation> known = conversations.named(tenant.name(), conversation, agent);
        UUID end = around == null ? before : events.horizon(tenant.name(), conversation, around);
        Timelines.Timeline timeline = timelines.of(tenant.name(), conversation, agent, end);
        Map<UUID, Mark> marked = marks.on(timeline.calls());
        ToolKinds kinds = live.get().tenant(tenant.name()).evaluator().kinds();
        Map<UUID, Step> steps = new HashMap<>();
        boolean blocked = false;
        for (RecordedCall call : timeline.calls()) {
            steps.put(call.id(), new Step(call, Deed.of(call, kinds), marked.get(call.id()), blocked));
            blocked = call.outcome() == Outcome.BLOCKED;
        }
        boolean goesOn = end != null
                && (known.isEmpty()
                        || known.stream()
                                .anyMatch(
                                        one -> EventIds.firstAt(one.lastSeen()).compareTo(end) >= 0));
        ViewUrl here = new ViewUrl(PATH, Map.of("conversation", conversation)).with("agent", agent);
        model.addAttribute("timeline", timeline)
                .addAttribute("conversation", conversation)
                .addAttribute("known", known)
                .addAttribute("steps", steps)
                .addAttribute("around", around)
                .addAttribute("end", goesOn ? end : null)
                .addAttribute("here", here)
                .addAttribute(
                        "url",
                        new ViewUrl("/ui/calls", here.with("outcome", "all").query()));
        return "calls/timeline";
    }
}
