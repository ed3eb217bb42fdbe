package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.json.DataFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies the rows of {@code hazards.yaml}. */
final class Hazards {
    private record Row(
            CommandKind kind,
            List<Optional<Regex>> words,
            @Nullable Regex with,
            @Nullable Regex unless,
            String says) {}

    /** @param optional whether it follows an option, whose value it may be */
    private record Operand(String text, boolean optional) {}

    private static final int MAX_OPERANDS = 16;
    private static final int LONGEST_WORD = 500;
    private static final Regex HARMLESS = new Regex("--?help|/\\?|--?dry-run(=(client|server|true))?");
    /** These run a project's own programs, as in {@code pnpm prisma} and {@code php artisan}. */
    private static final String RUNNERS = "pnpm yarn bun npm deno node php python ruby sail ddev lando";

    private static final Regex MANAGES_PACKAGES =
            new Regex("add|i|install|remove|rm|uninstall|update|upgrade|why|view|info|ls|list");
    private static final Map<String, List<Row>> ROWS = new HashMap<>();

    static {
        DataFile.read(Hazards.class, "hazards.yaml")
                .forEachEntry((kind, rows) -> rows.forEach(json -> {
                    Row row = new Row(
                            CommandKind.valueOf(kind.toUpperCase(Locale.ROOT)),
                            DataFile.words(json, "words").stream()
                                    .map(word ->
                                            word.equals("**") ? Optional.<Regex>empty() : Optional.of(new Regex(word)))
                                    .toList(),
                            Regex.in(json.path("with")),
                            Regex.in(json.path("unless")),
                            json.path("says").asText());
                    for (String program : DataFile.words(json, "programs"))
                        ROWS.computeIfAbsent(program, absent -> new ArrayList<>())
                                .add(row);
                }));
    }

    private Hazards() {}

    static void judge(ProgramRun call, ShellFindings findings) {
        apply(call, findings);
        if (!call.isAny(RUNNERS)) return;
        for (int i = 0;
                i < Math.min(6, call.args().size())
                        && !MANAGES_PACKAGES.matches(call.args().get(i));
                i++) {
            if (call.args().get(i).startsWith("-") && !call.args().get(i).contains("/")) continue;
            var inner = new ProgramRun(
                    Programs.nameOf(call.args().get(i)),
                    ProgramOptions.from(call.args(), i + 1),
                    call.stdin(),
                    call.folder());
            apply(inner, findings);
            DataLanguages.judge(inner, findings);
            if (inner.isAny("rimraf del-cli")) Deletions.judge(inner, findings);
        }
    }

    private static void apply(ProgramRun call, ShellFindings findings) {
        List<Row> rows = ROWS.get(call.name());
        if (rows == null) return;
        List<Operand> operands = new ArrayList<>();
        String before = "";
        for (String arg : call.args()) {
            if (!arg.startsWith("-") && operands.size() < MAX_OPERANDS && arg.length() <= LONGEST_WORD)
                operands.add(new Operand(arg, before.startsWith("-") && !before.contains("=")));
            before = arg;
        }
        if (!operands.isEmpty()
                && (operands.get(0).text().equals("help") || (call.isAny("aws") && before.equals("help")))) return;
        for (Row row : rows) {
            if (fits(row.words(), 0, operands, 0)
                    && !any(call, HARMLESS)
                    && (row.with() == null || any(call, row.with()))
                    && (row.unless() == null || !any(call, row.unless())))
                findings.danger(row.kind(), call.name() + " " + row.says());
        }
    }

    private static boolean fits(List<Optional<Regex>> words, int word, List<Operand> operands, int at) {
        if (word == words.size()) return true;
        Regex wanted = words.get(word).orElse(null);
        for (int i = at; i < operands.size(); i++) {
            if (wanted == null
                    ? fits(words, word + 1, operands, i)
                    : wanted.matches(operands.get(i).text()) && fits(words, word + 1, operands, i + 1)) return true;
            if (wanted != null && !operands.get(i).optional()) break;
        }
        return false;
    }

    private static boolean any(ProgramRun call, Regex pattern) {
        for (String arg : call.args()) {
            if (arg.length() <= LONGEST_WORD && pattern.matches(arg)) return true;
        }
        return false;
    }
}
