package dev.toolgate.guard.shell;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What find would do with the files that it finds. */
record Find(boolean deletes, List<List<String>> commands) {
    private static final Set<String> RUNS = Set.of("-exec", "-execdir", "-ok", "-okdir");
    private static final Pattern VALUED = Pattern.compile("-(i?(name|path|regex|wholename|lname)|printf|newer)");

    static Find of(List<String> args) {
        boolean deletes = false;
        List<List<String>> commands = new ArrayList<>();
        String found =
                (!args.isEmpty() && args.get(0).startsWith("/") && args.get(0).length() < 200 ? args.get(0) + "/" : "")
                        + Placeholders.AMBIENT;
        Iterator<String> rest = args.iterator();
        while (rest.hasNext()) {
            String arg = rest.next();
            deletes |= arg.equals("-delete");
            if (VALUED.matcher(arg).matches() && rest.hasNext()) rest.next();
            if (!RUNS.contains(arg)) continue;
            List<String> command = new ArrayList<>();
            for (String previous = ""; rest.hasNext(); ) {
                String word = rest.next();
                if (word.equals(";") || (word.equals("+") && previous.equals("{}"))) break;
                command.add(word.replace("{}", found));
                previous = word;
            }
            deletes |= arg.startsWith("-exec")
                    && !command.isEmpty()
                    && command.get(0).matches("(.*/)?rm");
            commands.add(command);
        }
        return new Find(deletes, commands);
    }
}
