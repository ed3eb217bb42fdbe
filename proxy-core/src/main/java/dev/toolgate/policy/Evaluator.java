package dev.toolgate.policy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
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

    private record Key(Scope scope, Tool tool) {
        int weight() {
            int names = scope.agent().length()
                    + tool.name().length()
                    + scope.models().stream().mapToInt(String::length).sum();
            return 8 + names / 16;
        }
    }

    private final List<Policy> ordered;
    private final Defaults defaults;
    private final boolean hasRetry;
    private final boolean parses;

    /** Names are matched once for each scope and tool; a call then only meets the rules that cover it. */
    private final Cache<Key, RuleChain> chains = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(400_000)
            .weigher((Key key, RuleChain chain) -> key.weight() + chain.size())
            .build();

    /** The policies in {@code ahead}, those of the flags, come before all others, which are given oldest first. */
    public Evaluator(List<Policy> ahead, List<Policy> policies, Defaults defaults) {
        this.ordered =
                Stream.concat(ahead.stream(), policies.stream().sorted(ORDER)).toList();
        this.defaults = defaults;
        this.parses =
                ordered.stream().flatMap(policy -> policy.rules().stream()).anyMatch(Rule::parses);
        this.hasRetry = ordered.stream().anyMatch(policy -> policy.onBlock() == Policy.OnBlock.RETRY);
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

    public Decision decide(Scope scope, ToolCall call, CallCounts counts) {
        try {
            return chain(scope, call.tool()).decide(new JudgedCall(call.arguments(), counts), scope.observe());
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
        return scope.observe() ? null : chain(scope, tool).deniesAlways();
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
        return !decide(scope, new ToolCall(Tool.UNKNOWN, Arguments.unknown("")), CallCounts.NONE)
                .verdict()
                .letsThrough();
    }

    /** The decision, with the value of every pattern and condition, also those that the decision did not need. */
    public Trace explain(Scope scope, ToolCall call, CallCounts counts) {
        return Trace.of(
                ordered, scope, call.tool(), new JudgedCall(call.arguments(), counts), decide(scope, call, counts));
    }

    private RuleChain chain(Scope scope, Tool tool) {
        Key key = new Key(scope, tool);
        RuleChain chain = chains.getIfPresent(key);
        if (chain == null) {
            chain = new RuleChain(ordered, scope, tool, defaults.on(scope.surface()));
            chains.put(key, chain);
        }
        return chain;
    }
}
