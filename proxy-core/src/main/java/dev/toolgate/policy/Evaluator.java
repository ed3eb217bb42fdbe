package dev.toolgate.policy;

import static java.util.stream.Collectors.toMap;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Carried;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.guard.sensitive.SensitiveKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A tenant's policies, put in order once. Live traffic, the playground, saved tests and replay all ask this. */
public final class Evaluator {
    /** The order in which policies are tried. Among equals, the older goes first. */
    public static final Comparator<Policy> ORDER = Comparator.comparingInt(Policy::priority)
            .thenComparing(policy -> !policy.appliesTo().agents().isAny())
            .thenComparingInt(policy -> policy.appliesTo().models().specificity())
            .reversed();

    private record Key(
            Scope scope, Tool tool, ToolKind kind, @Nullable ToolKind resembles) {
        // A key of every request: a record's own methods are slow until they are fully compiled.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that
                    && kind == that.kind
                    && resembles == that.resembles
                    && tool.equals(that.tool)
                    && scope.equals(that.scope);
        }

        @Override
        public int hashCode() {
            return 31 * scope.hashCode() + tool.hashCode();
        }

        int weight() {
            int names = scope.agent().length()
                    + tool.name().length()
                    + scope.models().stream().mapToInt(String::length).sum();
            return 8 + names / 16;
        }
    }

    /** A decision and its consequences.
     *
     * @param marks what the call does to its conversation's past, if it is let through */
    public record Judged(Decision decision, List<Past.Mark> marks) {}

    private final List<Policy> ordered;
    private final Collection<Condition.After> remembered;
    private final MaskedResults masked;
    private final Defaults defaults;
    private final ToolKinds kinds;
    private final boolean hasRetry;
    private final boolean parses;

    /** Names are matched once for each scope and tool; a call then only meets the rules that cover it. */
    private final Cache<Key, RuleChain> chains = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(400_000)
            .weigher((Key key, RuleChain chain) -> key.weight() + chain.size())
            .build();

    /** An agent declares the same tools on every turn, as the same list. */
    private final Cache<List<Tool>, Denied> declared = Caffeine.newBuilder()
            .executor(Runnable::run)
            .weakKeys()
            .maximumSize(1000)
            .build();

    private record Denied(Scope scope, Map<Tool, Decision> tools) {}

    /** The policies in {@code ahead}, those of the flags, come before all others, which are given oldest first. */
    public Evaluator(List<Policy> ahead, List<Policy> policies, Defaults defaults, ToolKinds kinds) {
        this.kinds = kinds;
        this.ordered =
                Stream.concat(ahead.stream(), policies.stream().sorted(ORDER)).toList();
        this.defaults = defaults;
        this.masked = new MaskedResults(ordered);
        this.remembered = ordered.stream()
                .filter(policy -> policy.mode() != Policy.Mode.OFF)
                .flatMap(policy -> policy.rules().stream())
                .flatMap(Rule::allConditions)
                .flatMap(condition -> condition instanceof Condition.After after ? Stream.of(after) : Stream.empty())
                .collect(toMap(Condition.After::id, after -> after, (first, same) -> first))
                .values();
        this.parses =
                ordered.stream().flatMap(policy -> policy.rules().stream()).anyMatch(Rule::parses);
        this.hasRetry = ordered.stream().anyMatch(policy -> policy.onBlock() == Policy.OnBlock.RETRY);
    }

    public Evaluator(List<Policy> ahead, List<Policy> policies, Defaults defaults) {
        this(ahead, policies, defaults, ToolKinds.STOCK);
    }

    public ToolKinds kinds() {
        return kinds;
    }

    /** Every policy, those that are off too, in the order in which they are tried. */
    public List<Policy> ordered() {
        return ordered;
    }

    public Defaults defaults() {
        return defaults;
    }

    /** Whether any policy answers a block by asking the model again. */
    public boolean hasRetry() {
        return hasRetry;
    }

    /** Whether shell commands may be parsed to decide such a call, which then belongs on a worker. */
    public boolean parses(Arguments arguments) {
        return parses || (masked.any() && Secrets.holdsMask(arguments.text()));
    }

    /** Whether any rule asks what came earlier in a conversation. */
    public boolean remembers() {
        return !remembered.isEmpty();
    }

    /** What is masked in the results that this scope's tools give. */
    public Set<SensitiveKind> masks(Scope scope) {
        return masked.in(scope);
    }

    /** Decides this call alone, and not those that it may carry. */
    public Decision decide(Scope scope, ToolCall call, Situation situation) {
        return judge(scope, call, situation, List.of()).decision();
    }

    /** Like {@link #decide}. The call is read once for both. */
    public Judged judge(Scope scope, ToolCall call, Situation situation) {
        return judge(scope, call, situation, remembered);
    }

    /** The situation once these calls, and those that they carry, have been let through. */
    public Situation after(Scope scope, List<ToolCall> earlier, Situation situation) {
        Past past = situation.past();
        for (ToolCall call : remembers() ? earlier : List.<ToolCall>of()) {
            past = past.with(judge(scope, call, situation).marks());
            for (Carried inside : scope.surface().toServer() ? List.<Carried>of() : Carried.in(call))
                past = past.with(judge(scope, inside.call(), situation).marks());
        }
        return situation.after(past);
    }

    private Judged judge(Scope scope, ToolCall call, Situation situation, Collection<Condition.After> marking) {
        try {
            var judged = new JudgedCall(call, kinds.entryOf(scope, call), situation);
            Decision decision = chain(scope, call.tool(), judged.entry()).decide(judged, scope.observe());
            Decision refusal = decision.verdict() == Verdict.DENY ? null : masked.refusal(scope, judged);
            List<Past.Mark> marks = marking.isEmpty() ? List.of() : new ArrayList<>(1);
            for (Condition.After after : marking) {
                Past.Mark mark = after.markOf(judged.asEarlier());
                if (mark != null) marks.add(mark);
            }
            return new Judged(refusal != null ? refusal : decision, marks);
        } catch (RuntimeException e) {
            String message = "Toolgate could not judge the call to '"
                    + call.tool().name() + "' (" + e.getClass().getSimpleName() + ")";
            return new Judged(
                    new Decision(
                            scope.observe() ? Verdict.ALLOW : defaults.onError(),
                            null,
                            null,
                            message,
                            null,
                            Decision.Cause.FAULT),
                    marking.stream()
                            .map(after -> new Past.Mark(after.id(), "", Truth.UNKNOWN, Truth.UNKNOWN))
                            .toList());
        }
    }

    /** The denial that every call of this tool would get, or null if some arguments could get one through. */
    public @Nullable Decision deniesAlways(Scope scope, Tool tool) {
        return scope.observe()
                ? null
                : chain(scope, tool, kinds.entryOf(scope, new ToolCall(tool, Arguments.NONE)))
                        .deniesAlways();
    }

    /** Those of the tools that {@link #deniesAlways(Scope, Tool)} denies, in their order. */
    public Map<Tool, Decision> deniedAmong(Scope scope, List<Tool> tools) {
        Denied known = declared.getIfPresent(tools);
        if (known != null && known.scope().equals(scope)) return known.tools();
        Map<Tool, Decision> denied = new LinkedHashMap<>();
        for (Tool tool : tools) {
            Decision denial = deniesAlways(scope, tool);
            if (denial != null) denied.put(tool, denial);
        }
        declared.put(tools, new Denied(scope, Collections.unmodifiableMap(denied)));
        return Collections.unmodifiableMap(denied);
    }

    /** The tools' names that rules spell out with this beginning, less the beginning. */
    public List<String> namesAfter(String prefix) {
        return ordered.stream()
                .flatMap(policy -> policy.rules().stream())
                .flatMap(rule -> rule.tool().terms().stream())
                .map(Term::text)
                .filter(name -> name.regionMatches(true, 0, prefix, 0, prefix.length()))
                .map(name -> name.substring(prefix.length()))
                .filter(name -> name.matches("[\\w-]+"))
                .distinct()
                .toList();
    }

    /** Whether a call of this agent could be decided otherwise for another model. */
    public boolean dependsOnModel(String agent) {
        return ordered.stream()
                .anyMatch(policy -> policy.mode() != Policy.Mode.OFF
                        && !policy.appliesTo().models().isAny()
                        && policy.appliesTo().agents().matches(agent) != Truth.FALSE);
    }

    /** Whether any call at all could be stopped in this scope. */
    public boolean couldStop(Scope scope) {
        return !decide(scope, new ToolCall(Tool.UNKNOWN, Arguments.unknown("")), Situation.NONE.after(Past.UNKNOWN))
                .verdict()
                .letsThrough();
    }

    /** {@link #explain} for the call, or for one that it carries, whose decision is the strictest. */
    public Trace explainStrictest(Scope scope, ToolCall call, Situation situation) {
        Trace strictest = explain(scope, call, situation);
        Situation next = situation;
        for (Carried carried : scope.surface().toServer() ? List.<Carried>of() : Carried.in(call)) {
            Judged own = judge(scope, carried.call(), next);
            if (own.decision().verdict().severity()
                    > strictest.decision().verdict().severity()) strictest = explain(scope, carried.call(), next);
            next = next.after(next.past().with(own.marks()));
        }
        return strictest;
    }

    /** The decision, with the value of every pattern and condition, also those that the decision did not need. */
    public Trace explain(Scope scope, ToolCall call, Situation situation) {
        return Trace.of(
                ordered,
                scope,
                new JudgedCall(call, kinds.entryOf(scope, call), situation),
                decide(scope, call, situation));
    }

    private RuleChain chain(Scope scope, Tool tool, ToolEntry entry) {
        Key key = new Key(scope, tool, entry.kind(), entry.resembles());
        RuleChain chain = chains.getIfPresent(key);
        if (chain == null) {
            chain = new RuleChain(ordered, scope, tool, entry, defaults.on(scope.surface()));
            chains.put(key, chain);
        }
        return chain;
    }
}
