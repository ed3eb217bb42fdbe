package dev.toolgate.policy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Carried;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import java.util.Comparator;
import java.util.List;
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
        int weight() {
            int names = scope.agent().length()
                    + tool.name().length()
                    + scope.models().stream().mapToInt(String::length).sum();
            return 8 + names / 16;
        }
    }

    private final List<Policy> ordered;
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

    /** The policies in {@code ahead}, those of the flags, come before all others, which are given oldest first. */
    public Evaluator(List<Policy> ahead, List<Policy> policies, Defaults defaults, ToolKinds kinds) {
        this.kinds = kinds;
        this.ordered =
                Stream.concat(ahead.stream(), policies.stream().sorted(ORDER)).toList();
        this.defaults = defaults;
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

    /** Whether any rule parses shell commands, so that deciding belongs on a worker. */
    public boolean parses() {
        return parses;
    }

    /** Decides this call alone, and not those that it may carry. */
    public Decision decide(Scope scope, ToolCall call, Situation situation) {
        try {
            ToolEntry entry = kinds.entryOf(scope, call);
            return chain(scope, call.tool(), entry).decide(new JudgedCall(call, entry, situation), scope.observe());
        } catch (RuntimeException e) {
            String message = "Toolgate could not judge the call to '"
                    + call.tool().name() + "' (" + e.getClass().getSimpleName() + ")";
            return new Decision(
                    scope.observe() ? Verdict.ALLOW : defaults.onError(),
                    null,
                    null,
                    message,
                    null,
                    Decision.Cause.FAULT);
        }
    }

    /** The denial that every call of this tool would get, or null if some arguments could get one through. */
    public @Nullable Decision deniesAlways(Scope scope, Tool tool) {
        return scope.observe()
                ? null
                : chain(scope, tool, kinds.entryOf(scope, new ToolCall(tool, Arguments.NONE)))
                        .deniesAlways();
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
        return !decide(scope, new ToolCall(Tool.UNKNOWN, Arguments.unknown("")), Situation.NONE)
                .verdict()
                .letsThrough();
    }

    /** The call, or one that it carries, whose decision is the strictest. */
    public ToolCall decisive(Scope scope, ToolCall call, Situation situation) {
        List<Carried> inside = scope.surface().toServer() ? List.of() : Carried.in(call);
        ToolCall strictest = call;
        int severity =
                inside.isEmpty() ? 0 : decide(scope, call, situation).verdict().severity();
        for (Carried carried : inside) {
            int own = decide(scope, carried.call(), situation).verdict().severity();
            if (own > severity) strictest = carried.call();
            severity = Math.max(severity, own);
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
