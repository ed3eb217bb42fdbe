package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Policy;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads and writes whole documents. */
public final class Documents {
    public static final int MAX_BYTES = 10 << 20;

    /**
     * A document that was accepted, with what its writer should still know.
     *
     * @param additions ShieldAgent's rules, which join stored policies instead of replacing them
     * @param mayHoldCommands whether it is another product's file, whose stdio servers are skipped where they cannot be taken
     */
    public record Reading(
            Document document,
            List<ShieldAgentRule> additions,
            List<String> warnings,
            Lines lines,
            boolean mayHoldCommands) {}

    private Documents() {}

    /** Takes one byte more than a document may have, so that reading can refuse a longer one without holding it. */
    public static byte[] bytesOf(InputStream in) throws IOException {
        return in.readNBytes(MAX_BYTES + 1);
    }

    /** Reads YAML or JSON, in Toolgate's format or another system's. Throws {@link InvalidDocumentException} with every fault. */
    public static Reading read(byte[] bytes) {
        return parse(bytes, root -> {
            if (ShieldAgentFormat.recognises(root)) return ShieldAgentFormat.read(root);
            Document document = SourceFormats.read(root, Documents::sections);
            EssentialTools.check(document, root);
            return new Reading(
                    document,
                    List.of(),
                    root.findings().warnings(),
                    root.findings().lines(),
                    root.mentions(List.of("mcpServers")));
        });
    }

    public static String toYaml(Document document) {
        ObjectNode json = Json.object();
        json.putArray("upstreams")
                .addAll(document.upstreams().stream().map(UpstreamFormat::write).toList());
        if (!document.mcpServers().isEmpty())
            json.putArray("mcp_servers")
                    .addAll(document.mcpServers().stream()
                            .map(McpServerFormat::write)
                            .toList());
        if (document.defaults() != null) json.set("defaults", DefaultsFormat.write(document.defaults()));
        if (document.tools() != null && !document.tools().isEmpty())
            json.set("tools", ToolsFormat.write(document.tools()));
        json.putArray("policies")
                .addAll(document.policies().stream().map(PolicyFormat::write).toList());
        if (document.verifier() != null) json.set("verifier", VerifierFormat.write(document.verifier()));
        if (!document.prompts().equals(Prompts.NONE))
            json.set("prompts", document.prompts().write());
        return YamlWriter.write(json);
    }

    /** Any text file, however an editor saved it. Throws {@link InvalidDocumentException}. */
    public static String text(byte[] bytes) {
        return DocumentText.decode(bytes, new DocumentFindings());
    }

    static <T> T parse(byte[] bytes, Function<Value, T> reader) {
        var findings = new DocumentFindings();
        return Value.readAll(tree(DocumentText.withoutFence(DocumentText.decode(bytes, findings))), findings, reader);
    }

    private static Document sections(Fields fields) {
        Document document = new Document(
                fields.get(
                        "upstreams",
                        value -> value.distinct("upstream name", UpstreamFormat::read, UpstreamSettings::name),
                        List.of()),
                fields.optional("defaults", DefaultsFormat::read),
                fields.get(
                        "policies",
                        value -> value.distinct("policy name", PolicyFormat::read, Policy::name),
                        List.of()),
                fields.optional("verifier", VerifierFormat::read),
                fields.get("mcp_servers", McpServerFormat::readAll, List.of()),
                fields.optional("tools", ToolsFormat::read),
                fields.get("prompts", Prompts::read, Prompts.NONE));
        fields.optional("$schema", Value::text); // how a JSON file tells an editor of its schema
        return document;
    }

    /** A brace opens YAML's flow style too; a quoted key or a JavaScript comment after it means JSON. */
    private static DocumentNode tree(String text) {
        return Pattern.compile("[\\s\\[]*+\\{\\s*+[\"}]|[\\s\\[{]*+/[/*]")
                        .matcher(text)
                        .lookingAt()
                ? JsonTree.parse(text)
                : YamlTree.parse(text);
    }
}
