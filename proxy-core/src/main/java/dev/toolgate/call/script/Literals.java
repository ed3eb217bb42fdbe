package dev.toolgate.call.script;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.json.Json;
import dev.toolgate.syntax.Syntax;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The values of JavaScript literals. Anything that is computed is unknown. */
final class Literals {
    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\(?:x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|u\\{(\\p{XDigit}{1,5})}|(\\r\\n|0\\d|.))", Pattern.DOTALL);

    private Literals() {}

    static JsonNode value(Syntax node) {
        return switch (node.type()) {
            case "string", "template_string" -> text(node);
            case "number", "true", "false", "null", "unary_expression" ->
                requireNonNullElse(Json.tryRead(node.text()), Arguments.UNKNOWN_VALUE);
            case "undefined" -> NullNode.instance;
            case "parenthesized_expression" ->
                node.parts().size() == 1 ? value(node.parts().get(0)) : Arguments.UNKNOWN_VALUE;
            case "array" ->
                node.parts().stream().anyMatch(item -> item.is("spread_element"))
                        ? Arguments.UNKNOWN_VALUE
                        : Json.array()
                                .addAll(node.parts().stream()
                                        .map(Literals::value)
                                        .toList());
            case "object" -> object(node);
            default -> Arguments.UNKNOWN_VALUE;
        };
    }

    static boolean hasUnknown(JsonNode value) {
        return Arguments.isUnknown(value) || value.valueStream().anyMatch(Literals::hasUnknown);
    }

    /** A spread, a method or a computed key could stand for any key, so it makes the whole object unknown. */
    private static JsonNode object(Syntax node) {
        ObjectNode object = Json.object();
        for (Syntax member : node.parts()) {
            Syntax key = member.is("shorthand_property_identifier")
                    ? member
                    : member.is("pair") ? member.child("key") : null;
            if (key == null) return Arguments.UNKNOWN_VALUE;
            JsonNode name =
                    key.type().endsWith("property_identifier") && !key.text().contains("\\")
                            ? TextNode.valueOf(key.text())
                            : value(key);
            if (Arguments.isUnknown(name) || Set.of("__proto__", "toJSON").contains(name.asText()))
                return Arguments.UNKNOWN_VALUE;
            Syntax value = member.child("value");
            object.set(name.asText(), value == null ? Arguments.UNKNOWN_VALUE : value(value));
        }
        return object;
    }

    private static JsonNode text(Syntax node) {
        if (node.parts().stream().anyMatch(part -> part.is("template_substitution"))) return Arguments.UNKNOWN_VALUE;
        StringBuilder text = new StringBuilder();
        Matcher escape = ESCAPE.matcher(node.text()
                .substring(1, node.text().length() - 1)
                .replace("\r\n", "\n")
                .replace('\r', '\n'));
        while (escape.find()) {
            String meaning = meaning(escape);
            if (meaning == null) return Arguments.UNKNOWN_VALUE;
            escape.appendReplacement(text, Matcher.quoteReplacement(meaning));
        }
        return TextNode.valueOf(escape.appendTail(text).toString());
    }

    /** Null for an octal or malformed escape. */
    private static @Nullable String meaning(MatchResult escape) {
        for (int group = 1; group <= 3; group++) {
            if (escape.group(group) != null) return Character.toString(Integer.parseInt(escape.group(group), 16));
        }
        String letter = escape.group(4);
        return switch (letter) {
            case "n" -> "\n";
            case "t" -> "\t";
            case "r" -> "\r";
            case "b" -> "\b";
            case "f" -> "\f";
            case "v" -> "\u000b";
            case "0" -> "\0";
            case "\n", "\u2028", "\u2029" -> "";
            case "x", "u" -> null;
            default -> Character.isDigit(letter.charAt(0)) ? null : letter;
        };
    }
}
