package dev.toolgate.wire;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call in a reply, from its first fragment to its verdict. */
public abstract class WireCall {
    public enum Kind {
        /** For the client to run. */
        CLIENT,
        /** For the client to run, written as XML in the text. */
        XML,
        /** Already run by the provider. */
        PROVIDER
    }

    private final Kind kind;
    private boolean echo;
    private boolean open = true;
    private boolean settled;
    private long size;
    private @Nullable String refusal;

    protected WireCall(Kind kind) {
        this.kind = kind;
    }

    /** A call that came in one piece. */
    public static WireCall whole(Kind kind, String id, ToolCall call) {
        WireCall whole = new WireCall(kind) {
            @Override
            public List<ToolCall> readings() {
                return List.of(call);
            }

            @Override
            public String id() {
                return id;
            }
        };
        whole.close();
        return whole;
    }

    /** A tool with no name cannot be told, so that no rule can be said to miss it. */
    public static Tool tool(String name, @Nullable String namespace, String type) {
        Tool tool = new Tool(name, namespace, type);
        return tool.name().isEmpty() ? Tool.UNKNOWN : tool;
    }

    /**
     * Each way in which some client could read this call, the likeliest first. All of them must be allowed. None means
     * that it turned out to be no call.
     */
    public abstract List<ToolCall> readings();

    /** The provider's id for it, or "". */
    public String id() {
        return "";
    }

    public final Kind kind() {
        return kind;
    }

    /** Marks a call that may only repeat an earlier one, as a closing snapshot does. If so, it shares that one's verdict. */
    public final WireCall asEcho() {
        echo = true;
        return this;
    }

    public final boolean isEcho() {
        return echo;
    }

    public final boolean isOpen() {
        return open;
    }

    public final void close() {
        open = false;
    }

    /** The characters of its fragments so far. */
    public final long size() {
        return size;
    }

    /** Adds a fragment. One that comes after the verdict, as those of a call refused for its size do, is only counted. */
    public final void grow(StringBuilder text, String fragment) {
        size += fragment.length();
        if (!settled) text.append(fragment);
    }

    protected final void count(long characters) {
        size += characters;
    }

    public final boolean isSettled() {
        return settled;
    }

    /** Gives the verdict: the text to stand in the call's place, or null to let it through. */
    public final void settle(@Nullable String refusal) {
        this.settled = true;
        this.refusal = refusal;
    }

    public final @Nullable String refusal() {
        return refusal;
    }
}
