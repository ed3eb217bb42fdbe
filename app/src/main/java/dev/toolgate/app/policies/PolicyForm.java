package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.check.Slip;
import dev.toolgate.policy.check.Slips;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A policy as it is edited. */
record PolicyForm(
        String name,
        Policy.Mode mode,
        String priority,
        PatternForm models,
        PatternForm agents,
        PatternForm servers,
        Traffic traffic,
        List<RuleForm> rules,
        Action fallback,
        Policy.Definitions definitions,
        Policy.OnBlock onBlock,
        String message,
        List<TestForm> tests,
        Set<SensitiveKind> masks) {
    enum Traffic {
        ANY,
        LLM,
        MCP
    }

    static PolicyForm blank() {
        return read(new Submitted(Map.of("priority", "0", "edit", "add rules")));
    }

    static PolicyForm of(Policy policy) {
        AppliesTo to = policy.appliesTo();
        return new PolicyForm(
                policy.name(),
                policy.mode(),
                Integer.toString(policy.priority()),
                PatternForm.ofOptional(to.models()),
                PatternForm.ofOptional(to.agents()),
                PatternForm.ofOptional(to.servers()),
                to.surface() == null
                        ? Traffic.ANY
                        : Traffic.valueOf(to.surface().name()),
                policy.rules().stream().map(RuleForm::of).toList(),
                policy.fallback(),
                policy.definitions(),
                policy.onBlock(),
                requireNonNullElse(policy.message(), ""),
                policy.tests().stream().map(TestForm::of).toList(),
                policy.maskResults());
    }

    static PolicyForm read(Submitted form) {
        Intent first = Intent.chosenIn(form.in("rules[0]"));
        return new PolicyForm(
                first != null && form.text("name").isBlank() ? first.policyName() : form.text("name"),
                form.choice("mode", Policy.Mode.ENFORCE),
                form.text("priority"),
                PatternForm.read(form.in("models")),
                PatternForm.read(form.in("agents")),
                PatternForm.read(form.in("servers")),
                form.choice("traffic", Traffic.ANY),
                form.list("rules", RuleForm::read),
                form.choice("fallback", Action.NEXT),
                form.choice("definitions", Policy.Definitions.STRIP),
                form.choice("onBlock", Policy.OnBlock.REWRITE),
                form.text("message"),
                form.list("tests", TestForm::read),
                Stream.of(SensitiveKind.values())
                        .filter(kind -> form.checked("masks." + kind))
                        .collect(toSet()));
    }

    /** The policy, which means nothing if any error was added. */
    Policy toPolicy(FieldErrors errors) {
        if (name.isBlank()) errors.add("name", "Give the policy a name.");
        Integer rank = errors.read("priority", () -> priority.isBlank() ? 0 : Integer.parseInt(priority.strip()));
        Set<String> ids = new HashSet<>();
        for (int i = 0; i < rules.size(); i++) {
            String id = rules.get(i).id();
            if (!id.isEmpty() && !ids.add(id)) errors.add("rules[" + i + "].id", "Another rule has this name.");
        }
        var appliesTo = new AppliesTo(
                models.toPattern(errors.in("models")),
                agents.toPattern(errors.in("agents")),
                servers.toPattern(errors.in("servers")),
                traffic == Traffic.ANY ? null : Surface.valueOf(traffic.name()));
        return new Policy(
                name.strip(),
                mode,
                requireNonNullElse(rank, 0),
                appliesTo,
                errors.readEach("rules", rules, RuleForm::toRule),
                fallback,
                definitions,
                onBlock,
                message.isBlank() ? null : message,
                errors.readEach("tests", tests, TestForm::toTest),
                masks);
    }

    /** The field that holds this path of a policy's document, if it is one that can be at fault there alone. */
    static @Nullable String fieldAt(String path) {
        if (path.matches("name|message|rules\\[\\d+]\\.(id|message|until|note)|.*\\.when\\[\\d+]\\.(param|within)"))
            return path;
        return path.matches(".*\\.when\\[\\d+]\\.(?!matches)\\w+") ? path.replaceFirst("\\w+$", "value") : null;
    }

    /** What cannot mean what was typed at a place such as {@code agents} or {@code rules[0].when[1]}. */
    public List<String> slipsAt(String path) {
        Matcher inRule = Pattern.compile("rules\\[(\\d{1,6})]\\.(.+)").matcher(path);
        if (inRule.matches()) {
            int index = Integer.parseInt(inRule.group(1));
            return index < rules.size() ? rules.get(index).slipsAt(inRule.group(2)) : List.of();
        }
        var ignored = new FieldErrors();
        return Slips.in(new AppliesTo(
                        models.toPattern(ignored), agents.toPattern(ignored), servers.toPattern(ignored), null))
                .stream()
                .filter(slip -> slip.field().equals(path))
                .map(Slip::sentence)
                .toList();
    }

    public List<Choice> maskChoices() {
        return GuardKinds.of(ConditionKind.SENSITIVE);
    }

    public boolean isMasked(Choice kind) {
        return masks.contains(SensitiveKind.valueOf(kind.value()));
    }

    public boolean hasUnusualBlocking() {
        return definitions != Policy.Definitions.STRIP || onBlock != Policy.OnBlock.REWRITE;
    }

    public List<Choice> traffics() {
        return Choice.of(List.of(Traffic.values()), option -> switch (option) {
            case ANY -> "Models and MCP servers";
            case LLM -> "Models only";
            case MCP -> "MCP servers only";
        });
    }

    public List<Choice> fallbacks() {
        return Choice.of(
                List.of(Action.NEXT, Action.ALLOW, Action.DENY),
                option -> option == Action.NEXT
                        ? "Leave it to the next policy"
                        : RuleSentences.verb(option) + " the call");
    }

    public List<Choice> definitionChoices() {
        return Choice.of(List.of(Policy.Definitions.values()), option -> switch (option) {
            case STRIP -> "Hide it from the model";
            case KEEP -> "Show it, and block its calls";
            case REJECT -> "Reject the whole request";
        });
    }

    public List<Choice> onBlockChoices() {
        return Choice.of(
                List.of(Policy.OnBlock.REWRITE, Policy.OnBlock.RETRY, Policy.OnBlock.ERROR), option -> switch (option) {
                    case REWRITE -> "Replace it with the message";
                    case RETRY -> "Tell the model, and let it try again";
                    case ERROR -> "Answer with an error";
                });
    }
}
