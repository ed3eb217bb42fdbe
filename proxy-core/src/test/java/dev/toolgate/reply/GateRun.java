package dev.toolgate.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.call.Tool;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.judge.CallCounter;
import dev.toolgate.judge.Judge;
import dev.toolgate.judge.Judges;
import dev.toolgate.judge.Lineage;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Surface;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Outcome;
import dev.toolgate.spi.SharedState;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.testing.AbsentOperator;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.MemoryStore;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.WireFormat;
import dev.toolgate.wire.anthropic.AnthropicFormat;
import dev.toolgate.wire.chat.ChatFormat;
import dev.toolgate.wire.converse.ConverseFormat;
import dev.toolgate.wire.gemini.GeminiFormat;
import dev.toolgate.wire.responses.ResponsesFormat;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One reply through a gate, with no socket and no other thread. */
public final class GateRun implements ReplyGate.Output, EventSink {
    private static final Map<Dialect, WireFormat> FORMATS = Map.of(
            Dialects.CHAT,
            new ChatFormat(),
            Dialects.ANTHROPIC,
            new AnthropicFormat(false),
            Dialects.RESPONSES,
            new ResponsesFormat(),
            Dialects.GEMINI,
            new GeminiFormat(),
            Dialects.INVOKE,
            new AnthropicFormat(true),
            Dialects.CONVERSE,
            new ConverseFormat());

    public final ReplyGate gate;
    public final List<Outcome> outcomes = new ArrayList<>();
    /** Why the reply failed, if it did. */
    public Reason failure;
    /** How often the gate has asked for another reply. */
    public int retries;

    private final ByteArrayOutputStream sent = new ByteArrayOutputStream();

    public GateRun(Dialect dialect, Policy policy) {
        Context context =
                new Context("r", 1, Tenant.DEFAULT, "agent", false, "", Surface.LLM, "upstream", "m", "m", "", "");
        Judge judge = new Judges(
                        this,
                        new AbsentOperator(),
                        new CallCounter(),
                        new SharedState(new MemoryStore()),
                        () -> "",
                        Runnable::run,
                        1 << 20)
                .judge(
                        context,
                        context.scope(false),
                        Lineage.UNTOLD,
                        new Evaluator(List.of(), List.of(policy), Defaults.STOCK),
                        Runnable::run);
        ReplyReader reader = FORMATS.get(dialect).reader();
        reader.readXml();
        gate = new ReplyGate(reader, judge, Runnable::run, policy.onBlock() == Policy.OnBlock.RETRY ? 1 : 0, this);
    }

    GateRun feed(String text) {
        gate.data(text.getBytes(UTF_8));
        return this;
    }

    public GateRun end() {
        gate.end();
        return this;
    }

    public byte[] bytes() {
        return sent.toByteArray();
    }

    /** What the client has so far, without the random part of a notice's id. */
    public String sent() {
        return sent.toString(UTF_8).replaceAll("msg_toolgate_\\p{XDigit}+", "msg_toolgate_");
    }

    @Override
    public void send(byte[] bytes) {
        sent.writeBytes(bytes);
    }

    @Override
    public void finish(byte[] last) {
        send(last);
    }

    @Override
    public void fail(Failure cause, byte[] event) {
        failure = cause.reason();
        if (event != null) send(event);
    }

    @Override
    public void askAgain(Attempt attempt) {
        retries++;
    }

    @Override
    public void resumed() {}

    @Override
    public CompletableFuture<Void> record(CallEvent event) {
        outcomes.add(event.outcome());
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void stripped(Context context, Tool tool, String policy) {}

    @Override
    public void note(Context context, TurnNote note) {}
}
