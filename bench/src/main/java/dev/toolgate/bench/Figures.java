package dev.toolgate.bench;

import java.util.stream.DoubleStream;

/** How figures are summed up and held against their targets. */
final class Figures {
    private Figures() {}

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }

    /** Prints a line, marked if it misses its target, and gives {@code met} back. */
    static boolean report(boolean met, String line) {
        System.out.println(line + (met ? "" : "  MISSED"));
        return met;
    }
}
