package dev.toolgate.app.launch;

import dev.toolgate.policy.Action;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.ToLongFunction;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.unit.DataSize;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the kinds of value that flags take. */
final class FlagValues {
    private FlagValues() {}

    static final class Port implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return (int) within(text, Long::parseLong, 0, 65_535, "a port from 0 to 65535");
        }
    }

    static final class Size implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return (int) within(text, FlagValues::bytes, 1, 1 << 30, "a size such as 512KiB or 64MiB, up to 1GiB");
        }
    }

    static final class DiskSize implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return within(text, FlagValues::bytes, 64 << 10, 64L << 30, "a size from 64KiB to 64GiB");
        }
    }

    private static long bytes(String size) {
        return DataSize.parse(size.toUpperCase(Locale.ROOT).replace("IB", "B")).toBytes();
    }

    /** Zero stands for "forever". */
    static final class Days implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (text.strip().equalsIgnoreCase("forever")) return 0;
            return (int) within(
                    text,
                    days -> Long.parseLong(days.replaceFirst("d$", "")),
                    1,
                    36_500,
                    "a number of days, such as 30d, or forever");
        }
    }

    static final class Time implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            return Duration.ofMillis(within(
                    text,
                    time -> DurationStyle.SIMPLE.parse(time, ChronoUnit.SECONDS).toMillis(),
                    1,
                    Integer.MAX_VALUE,
                    "a time such as 500ms, 30s or 10m"));
        }
    }

    static final class DefaultPolicy implements ITypeConverter<Action> {
        @Override
        public Action convert(String text) {
            return switch (text.strip().toLowerCase(Locale.ROOT)) {
                case "allow" -> Action.ALLOW;
                case "deny" -> Action.DENY;
                default -> throw new TypeConversionException("'" + text + "' is not allow or deny");
            };
        }
    }

    private static long within(String text, ToLongFunction<String> reader, long least, long most, String expected) {
        TypeConversionException fault = new TypeConversionException("'" + text + "' is not " + expected);
        try {
            long value = reader.applyAsLong(text.strip());
            if (value >= least && value <= most) return value;
        } catch (IllegalArgumentException | ArithmeticException e) {
            fault.initCause(e);
        }
        throw fault;
    }
}
