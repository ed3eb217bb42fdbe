package dev.toolgate.app.web;

import dev.toolgate.policy.Surface;
import java.util.List;
import java.util.function.Function;

/** One option of a select. */
public record Choice(String value, String label) {
    public static final List<Choice> SURFACES = of(Surface.RULED, Surface::one);

    public static <E extends Enum<E>> List<Choice> of(List<E> constants, Function<E, String> label) {
        return constants.stream()
                .map(constant -> new Choice(constant.name(), label.apply(constant)))
                .toList();
    }
}
