package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What find would do with the files that it finds.
 *
 * @param found a path for each folder and each name that it looks for, with {@code *} where any name will do
 */
record Find(List<String> roots, List<String> found, boolean deletes, List<List<String>> commands) {
    private static final Set<String> RUNS = Set.of("-exec", "-execdir", "-ok", "-okdir");
    private static final Pattern VALUED = Pattern.compile("-(i?(name|path|regex|wholename|lname)|printf|newer)");
    private static final int MAX_FOUND = 16;

    static Find of(List<String> args) {
        List<String> given = args.stream()
                .dropWhile(arg -> Regex.matches(arg, "-[HLPE]"))
                .takeWhile(arg -> !Regex.matches(arg, "-.+|[(!]"))
                .toList();
        List<String> roots = given.isEmpty() ? List.of(".") : given;
        boolean deletes = false;
        List<List<String>> commands = new ArrayList<>();
        List<String> names = new ArrayList<>();
        boolean named = false;
        boolean anyName = false;
        Iterator<String> rest = args.iterator();
        for (String before = ""; rest.hasNext(); ) {
            String arg = rest.next();
            deletes |= arg.equals("-delete");
            if (VALUED.matcher(arg).matches() && rest.hasNext()) {
                String value = rest.next();
                boolean wanted = Regex.matches(arg, "-i?(name|path)") && !Regex.matches(before, "!|-not");
                if (wanted) names.add(Regex.replaceFirst(value, "^[.*]/", ""));
                named |= wanted;
            } else if (Regex.matches(arg, "-o|-or|,")) {
                anyName |= !named;
                named = false;
            } else if (arg.equals("(")) anyName |= Regex.matches(before, "!|-not");
            else if (RUNS.contains(arg)) {
                List<String> command = command(rest);
                deletes |= arg.startsWith("-exec") && !command.isEmpty() && Regex.matches(command.get(0), "(.*/)?rm");
                commands.add(command);
            }
            before = arg;
        }
        if (anyName || !named) names.add("*");
        List<String> found = (long) roots.size() * names.size() > MAX_FOUND
                ? List.of(Placeholders.COMPUTED)
                : roots.stream()
                        .flatMap(root -> names.stream().map(name -> root + "/" + name))
                        .toList();
        return new Find(roots, found, deletes, commands);
    }

    private static List<String> command(Iterator<String> rest) {
        List<String> command = new ArrayList<>();
        for (String previous = ""; rest.hasNext(); ) {
            String word = rest.next();
            if (word.equals(";") || (word.equals("+") && previous.equals("{}"))) break;
            command.add(word);
            previous = word;
        }
        return command;
    }
}
