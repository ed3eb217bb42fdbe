package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Writes a tree as YAML that reads back the same. */
final class YamlWriter {
    private static final Pattern ORDINARY = Pattern.compile("\\p{L}[\\p{L}\\p{N}_./:* -]*");

    private static final Pattern ODD_IN_PROSE = Pattern.compile("^\\s|[\\p{C}\\p{Zl}\\p{Zp}&&[^\n]]|```|\n\n\\z");

    private YamlWriter() {}

    static String write(JsonNode tree) {
        var options = new DumperOptions();
        options.setSplitLines(false);
        options.setIndicatorIndent(2);
        options.setIndentWithIndicator(true);
        var text = new StringWriter();
        new Yaml(options).serialize(node(tree), text);
        return text.toString();
    }

    private static Node node(JsonNode json) {
        if (json.isObject()) {
            List<NodeTuple> pairs = json.propertyStream()
                    .map(field -> new NodeTuple(text(field.getKey()), node(field.getValue())))
                    .toList();
            return new MappingNode(Tag.MAP, pairs, FlowStyle.BLOCK);
        }
        if (json.isArray()) {
            FlowStyle style = json.valueStream().allMatch(JsonNode::isValueNode) ? FlowStyle.FLOW : FlowStyle.BLOCK;
            return new SequenceNode(
                    Tag.SEQ, json.valueStream().map(YamlWriter::node).toList(), style);
        }
        if (json.isTextual()) return text(json.textValue());
        String word = json.toString();
        Tag tag = json.isNumber() ? (word.contains(".") ? Tag.FLOAT : Tag.INT) : json.isNull() ? Tag.NULL : Tag.BOOL;
        return new ScalarNode(tag, word, null, null, ScalarStyle.PLAIN);
    }

    /** Lines of text, as a prompt has, are written as they are, so that a diff shows which changed. */
    private static boolean isProse(String text) {
        return text.strip().contains("\n") && !ODD_IN_PROSE.matcher(text).find();
    }

    private static Node text(String text) {
        return new ScalarNode(
                Tag.STR,
                text,
                null,
                null,
                ORDINARY.matcher(text).matches()
                        ? ScalarStyle.PLAIN
                        : isProse(text) ? ScalarStyle.LITERAL : ScalarStyle.DOUBLE_QUOTED);
    }
}
