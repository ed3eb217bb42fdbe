package dev.toolgate.call.script;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.syntax.Grammar;
import dev.toolgate.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.treesitter.TreeSitterJavascript;

/** Finds the calls that a script makes. */
public final class CodeMode {
    private static final Grammar JAVASCRIPT = new Grammar(() -> new TreeSitterJavascript(), c -> {
        if (c == 0x2028 || c == 0x2029) return '\n';
        return Character.isSpaceChar(c) || c == 0xFEFF ? ' ' : '_';
    });
    private static final Logger LOG = LoggerFactory.getLogger(CodeMode.class);
    private static final int MAX_CALLS = 1000;

    /** Each of these can reach a tool without naming it. */
    private static final Set<String> OPAQUE = Set.of("tools", "eval", "Function", "globalThis");

    private final List<ToolCall> calls = new ArrayList<>();
    private boolean opaque;

    CodeMode() {}

    /** Each {@code tools.name(...)} in order, and one call of an unknown tool if the script could make any other. */
    public static List<ToolCall> callsIn(String script) {
        CodeMode found = new CodeMode();
        try {
            found.read(script);
        } catch (RuntimeException | StackOverflowError e) {
            LOG.warn("A script could not be read to its end, so it may call any tool: {}", e.getClass());
            found.opaque = true;
        }
        if (found.opaque)
            found.calls.add(new ToolCall(
                    Tool.UNKNOWN,
                    Arguments.unknown(Json.object().put("input", script).toString())));
        return found.calls;
    }

    void read(String script) {
        Syntax tree = JAVASCRIPT.parse(script);
        if (tree == null) opaque = true;
        else visit(tree, false);
    }

    private void visit(Syntax node, boolean inClass) {
        String name = toolCalled(node);
        Syntax arguments = node.child("arguments");
        if (name != null && arguments != null && calls.size() < MAX_CALLS) {
            calls.add(call(name, arguments));
            visit(arguments, inClass);
            return;
        }
        opaque |= isOpaque(node, inClass);
        for (Syntax child : node.children()) visit(child, inClass || node.is("class_body"));
    }

    private static boolean isOpaque(Syntax node, boolean inClass) {
        return switch (node.type()) {
            // A name can be spelled with escapes.
            case "identifier", "shorthand_property_identifier" ->
                OPAQUE.contains(node.text()) || node.text().contains("\\");
            // A function's constructor is Function.
            case "property_identifier", "shorthand_property_identifier_pattern" ->
                (node.text().equals("constructor") && !node.field().equals("name"))
                        || node.text().contains("\\");
            case "string", "template_string" ->
                node.field().equals("index") && Literals.value(node).asText().equals("constructor");
            case "this" -> !inClass;
            case "import", "with_statement", "html_comment" -> true;
            default -> false;
        };
    }

    private static @Nullable String toolCalled(Syntax node) {
        Syntax callee = node.is("call_expression") ? node.child("function") : null;
        if (callee == null || !callee.is("member_expression")) return null;
        Syntax object = callee.child("object");
        Syntax property = callee.child("property");
        if (object == null || property == null || !object.text().equals("tools")) return null;
        String name = property.text();
        return name.contains("\\")
                        || name.startsWith("__")
                        || Set.of("valueOf", "constructor").contains(name)
                ? null
                : name;
    }

    private static ToolCall call(String name, Syntax arguments) {
        List<Syntax> given = arguments.parts();
        JsonNode value = !arguments.is("arguments") || given.size() > 1
                ? Arguments.UNKNOWN_VALUE
                : given.isEmpty() ? Json.object() : Literals.value(given.get(0));
        if (value.isTextual())
            return new ToolCall(new Tool(name, null, "custom"), Arguments.freeForm(value.textValue()));
        // With an unknown value in it, the record shows the source, so that nobody takes it for the real arguments.
        boolean partly = value.isObject() && Literals.hasUnknown(value);
        return new ToolCall(
                Tool.function(name),
                value.isObject()
                        ? new Arguments(value, partly ? arguments.text() : null)
                        : Arguments.unknown(arguments.text()));
    }
}
