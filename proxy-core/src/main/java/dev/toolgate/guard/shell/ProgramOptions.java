package dev.toolgate.guard.shell;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;

/** A program's arguments, read as getopt_long reads them. Names are given without dashes, separated by spaces. */
record ProgramOptions(List<Option> given, List<String> operands, int beforeDashes) {
    record Option(String name, boolean isLong, String value) {
        /** A long option may be abbreviated. */
        boolean isAny(String names) {
            return lists(names, name, isLong);
        }
    }

    /** Whether the name is one of these, or with {@code abbreviated} the start of a long one. */
    static boolean lists(String names, String name, boolean abbreviated) {
        int first = names.indexOf(name);
        if (first < 0 || name.isEmpty() || name.indexOf(' ') >= 0) return false;
        for (int at = first; at >= 0; at = names.indexOf(name, at + 1)) {
            int end = at + name.length();
            boolean whole = end == names.length() || names.charAt(end) == ' ';
            if ((at == 0 || names.charAt(at - 1) == ' ') && (abbreviated ? !whole || name.length() > 1 : whole))
                return true;
        }
        return false;
    }

    /** Options may follow operands; those in {@code valued} take a value. */
    static ProgramOptions of(List<String> args, String valued) {
        return read(args, valued, false, true);
    }

    /** For a program with flags, such as curl's --head, whose names are the start of an option that takes a value. */
    static ProgramOptions spelledOut(List<String> args, String valued) {
        return read(args, valued, false, false);
    }

    /** Options end at the first operand. */
    static ProgramOptions leading(List<String> args, String valued) {
        return read(args, valued, true, true);
    }

    static <T> List<T> from(List<T> list, int index) {
        return index == 0 ? list : list.subList(Math.min(index, list.size()), list.size());
    }

    private static ProgramOptions read(List<String> args, String valued, boolean leading, boolean abbreviated) {
        if (args.isEmpty() || (leading && !args.get(0).startsWith("-"))) return new ProgramOptions(List.of(), args, -1);
        List<Option> given = new ArrayList<>(2);
        List<String> operands = new ArrayList<>(args.size());
        int beforeDashes = -1;
        Iterator<String> rest = args.iterator();
        while (rest.hasNext()) {
            String arg = rest.next();
            if (arg.equals("--")) {
                beforeDashes = operands.size();
                break;
            } else if (arg.startsWith("--")) {
                int equals = arg.indexOf('=');
                String name = arg.substring(2, equals < 0 ? arg.length() : equals);
                boolean takes = equals < 0 && lists(valued, name, abbreviated) && rest.hasNext();
                given.add(new Option(name, true, takes ? rest.next() : equals < 0 ? "" : arg.substring(equals + 1)));
            } else if (arg.startsWith("-") && arg.length() > 1) bundle(arg, valued, rest, given);
            else {
                operands.add(arg);
                if (leading) break;
            }
        }
        while (rest.hasNext()) operands.add(rest.next());
        return new ProgramOptions(given, operands, beforeDashes);
    }

    private static void bundle(String arg, String valued, Iterator<String> rest, List<Option> given) {

        BitSet seen = new BitSet(128);
        for (int i = 1; i < arg.length(); i++) {
            if (seen.get(arg.charAt(i))) continue;
            seen.set(arg.charAt(i));
            String letter = arg.substring(i, i + 1);
            boolean takes = lists(valued, letter, false);
            given.add(new Option(
                    letter,
                    false,
                    !takes ? "" : i + 1 == arg.length() && rest.hasNext() ? rest.next() : arg.substring(i + 1)));
            if (takes) return;
        }
    }

    /** Whether one of them is given, and not taken back by a later {@code --no-name}. */
    boolean has(String names) {
        if (names.isEmpty()) return false;
        boolean on = false;
        for (Option option : given) {
            if (option.isAny(names)) on = true;
            else if (option.name().startsWith("no-dry") && names.contains("dry-run")) on = false;
        }
        return on;
    }

    List<String> values(String names) {
        if (names.isEmpty() || given.isEmpty()) return List.of();
        List<String> values = new ArrayList<>(0);
        for (Option option : given) {
            if (option.isAny(names)) values.add(option.value());
        }
        return values;
    }

    /** "" if there are too few. */
    String operand(int index) {
        return index < operands.size() ? operands.get(index) : "";
    }
}
