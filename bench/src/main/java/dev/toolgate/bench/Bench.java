package dev.toolgate.bench;

/** Runs the benchmark that the first argument names. Exits with 1 if it misses a target, and 2 on a bad argument. */
public final class Bench {
    private Bench() {}

    public static void main(String[] arguments) throws Exception {
        String name = arguments.length == 0 ? "" : arguments[0];
        boolean met =
                switch (name) {
                    case "scale" -> {
                        long calls = count(arguments, 5_000_000);
                        try (var toolgate = new ToolgateProcess()) {
                            yield new Scale(toolgate).run(calls);
                        }
                    }
                    default -> usage();
                };
        System.exit(met ? 0 : 1);
    }

    private static long count(String[] arguments, long otherwise) {
        if (arguments.length < 2) return otherwise;
        if (arguments.length > 2 || !arguments[1].matches("[1-9]\\d{0,9}")) usage();
        return Long.parseLong(arguments[1]);
    }

    private static boolean usage() {
        System.err.println("Usage: bench/run scale [CALLS]");
        System.exit(2);
        return false;
    }
}
