package dev.toolgate.call;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tool as the wire names it. Padding is taken off the name, because some clients do the same before they run it. */
public record Tool(String name, @Nullable String namespace, String type) {
    /** Stands for a call whose tool cannot be told, such as a computed name in a script. */
    public static final Tool UNKNOWN = new Tool("(unknown)", null, "unknown");

    private static final String TOOLSET = "_toolset";

    public Tool {
        int from = 0;
        int to = name.length();
        while (from < to && isPadding(name.charAt(from))) from++;
        while (from < to && isPadding(name.charAt(to - 1))) to--;
        name = name.substring(from, to);
    }

    public static Tool function(String name) {
        return new Tool(name, null, "function");
    }

    /** One action of a toolset, such as the {@code left_click} of {@code computer}. A rule on the family covers it. */
    public static Tool member(String family, String name) {
        return new Tool(name, family.endsWith(TOOLSET) ? family : family + TOOLSET, "function");
    }

    private static String family(String toolset) {
        return toolset.substring(0, toolset.length() - TOOLSET.length());
    }

    /** Each name by which a rule can mean it. */
    public List<String> names() {
        if (namespace == null)
            return type.endsWith(TOOLSET) && type.equals(name) ? List.of(name, family(name)) : List.of(name);
        if (namespace.endsWith(TOOLSET))
            return List.of(name, family(namespace) + "__" + name, namespace, family(namespace));
        return List.of(name, namespace.endsWith("__") ? namespace + name : namespace + "__" + name);
    }

    // A key of every request: a record's own methods are slow until they are fully compiled.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tool that
                && name.equals(that.name)
                && Objects.equals(namespace, that.namespace)
                && type.equals(that.type);
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + Objects.hashCode(namespace);
    }

    private static boolean isPadding(char c) {
        return c <= ' '
                || (c > '~'
                        && (Character.isSpaceChar(c)
                                || Character.isISOControl(c)
                                || Character.getType(c) == Character.FORMAT));
    }
}
