package dev.toolgate.reply;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.judge.Judge;
import dev.toolgate.policy.Decision;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.FrameWriter;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.WireCall;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The one place where replies of every format wait for their calls to be judged. Frames leave in order: at once if
 * nothing is held, and otherwise when the calls in and before them have their verdicts. It knows no socket, and is used
 * from one thread.
 *
 * <pre>
 * FLOWING --all calls refused, with retry--> ASKING --the next reply begins--> FLOWING
 *    |                                          `--it fails: the held ending is sent--> OVER
 *    |--unreadable, and no policy could deny--> UNREAD --> OVER
 *    `--the reply ends, or fails--> OVER
 * </pre>
 */
public final class ReplyGate {
    /** Where the gate's results go. */
    public interface Output {
        void send(byte[] bytes);

        void finish(byte[] last);

        /** Ends with an error. {@code event} says so inside a stream; it is null where the framing has no room for one. */
        void fail(Failure failure, byte @Nullable [] event);

        /** Asks the model again, and feeds the new reply to this gate. */
        void askAgain(Attempt attempt);

        /** The gate has stopped waiting for a verdict. */
        void resumed();
    }

    private enum State {
        FLOWING,
        ASKING,
        UNREAD,
        OVER
    }

    /** Frames held beyond this wait as bytes, and are parsed again when they leave. */
    private static final int SHED_ABOVE = 4 * 1024;

    private final ReplyReader reader;
    private final Judge judge;
    private final Executor thread;
    private final Output output;
    private final int maxFrameBytes;
    private final Deque<Frame> held = new ArrayDeque<>();
    private FrameReader frames;
    private ReplyVerdicts docket;
    private @Nullable FrameWriter writer;
    private State state = State.FLOWING;
    private long heldBytes;
    private int retriesLeft;
    private boolean ended;

    public ReplyGate(ReplyReader reader, Judge judge, Executor thread, int retries, Output output) {
        this.reader = reader;
        this.judge = judge;
        this.thread = thread;
        this.output = output;
        this.retriesLeft = retries;
        if (retries > 0) reader.keepAttempt();
        this.maxFrameBytes = (int) Math.min(1 << 30, 4L * judge.maxCallBytes());
        this.frames = new FrameReader(maxFrameBytes, reader.binaryFraming());
        this.docket = new ReplyVerdicts(judge, thread, this::resume);
    }

    public void data(byte[] bytes) {
        if (state == State.UNREAD) output.send(bytes);
        else step(() -> frames.add(bytes));
    }

    public void end() {
        if (state == State.UNREAD) output.finish(new byte[0]);
        else
            step(() -> {
                ended = true;
                frames.end();
            });
    }

    /** The reply broke off, or never began. What is held is dropped unjudged. */
    public void fail(Failure failure) {
        if (state == State.OVER) return;
        if (state == State.ASKING) {
            giveUpAsking();
            return;
        }
        boolean canSay = state == State.FLOWING && writer != null && writer.framing() != Framing.WHOLE;
        close();
        output.fail(failure, canSay ? errorEvent(requireNonNull(writer), failure) : null);
    }

    /** Stops for good, as when the client has left. */
    public void close() {
        judge.holds().abandon();
        state = State.OVER;
        held.clear();
    }

    /**
     * Whether no more of the reply should be read until a verdict comes. While only operators are waited for, it is read
     * on, within a bound, so that its other calls wait side by side.
     */
    public boolean isWaiting() {
        return docket.isBusy() || (docket.isPending() && heldBytes > judge.maxCallBytes());
    }

    /** Sends a sign of life, if the reply is a stream. {@code announced} is what its headers say, for want of its first bytes. */
    public void keepAlive(Framing announced) {
        if (state == State.OVER || state == State.UNREAD) return;
        Framing framing = writer != null ? writer.framing() : requireNonNullElse(frames.framing(), announced);
        if (framing == Framing.WHOLE) return;
        if (writer == null) writer = new FrameWriter(framing);
        writer.write(reader.keepAlive());
        output.send(writer.take());
    }

    private void resume(Runnable verdict) {
        step(verdict);
        output.resumed();
    }

    private void step(Runnable change) {
        if (state == State.OVER || state == State.UNREAD) return;
        try {
            change.run();
            advance();
        } catch (RuntimeException e) {
            Failure failure = Failure.from(e);
            if (state == State.FLOWING && failure.reason() == Reason.UPSTREAM_UNREADABLE && !judge.couldStop())
                passUnread();
            else fail(failure);
        }
    }

    private void advance() {
        release();
        while (!isWaiting()) {
            Frame frame = frames.next();
            if (frame == null) break;
            if (state == State.FLOWING || beginsNextAttempt(frame)) admit(frame);
        }
        if (ended && !isWaiting()) {
            if (state == State.ASKING) throw FrameReader.unreadable("it is empty");
            reader.end();
            release();
            if (!docket.isPending()) {
                conclude();
                return;
            }
        }
        if (writer != null && writer.framing() != Framing.WHOLE) sendWritten(writer);
    }

    private void admit(Frame frame) {
        Framing framing = requireNonNullElse(frames.framing(), Framing.WHOLE);
        held.add(frame);
        heldBytes += frame.size();
        if (framing == Framing.WHOLE && frames.framing() == null) return;
        if (writer == null) writer = new FrameWriter(framing);
        if (reader.binaryFraming() != null && framing.isStream() && framing != reader.binaryFraming())
            throw FrameReader.unreadable("it is not Bedrock's kind of stream");
        if (writer.framing() != framing) throw FrameReader.unreadable("it is not the stream that its headers announce");
        if (framing == Framing.WHOLE && !reader.recognises(frame.json()))
            throw FrameReader.unreadable("it is not in this route's format");
        reader.read(frame);
        if (frame.hasJson() && !frame.isSkimmed() && frame.json().hasNonNull("error")) retriesLeft = 0;
        release();
        if (heldBytes > SHED_ABOVE && framing != Framing.WHOLE) frame.shed();
        if (heldBytes > 2L * maxFrameBytes) throw FrameReader.unreadable("too much of it waits for a call's end");
    }

    private void release() {
        if (state != State.FLOWING || writer == null) return;
        docket.hear(reader.calls(), heldBytes);
        if (docket.isPending()) return;
        Decision fatal = docket.fatal();
        if (fatal != null) throw Reason.POLICY_DENIED.because(requireNonNull(fatal.message()));
        judge.holds().deliver();
        while (!held.isEmpty() && isFree(held.element())) write(false);
    }

    private boolean isFree(Frame frame) {
        List<WireCall> awaited = frame.awaited();
        for (int i = 0; i < awaited.size(); i++) {
            WireCall call = awaited.get(i);
            if (!call.isSettled()) return false;
            if (call.size() > 2L * judge.maxCallBytes() && call.isOpen())
                throw Reason.UPSTREAM_UNREADABLE.because(call.refusal() + ", and it does not end");
        }
        return !frame.isEnding() || !willRetry();
    }

    private boolean willRetry() {
        return retriesLeft > 0
                && docket.wantsRetry()
                && reader.canContinue()
                && requireNonNull(reader.attempt()).isWhole();
    }

    private void write(boolean continues) {
        FrameWriter out = requireNonNull(writer);
        Frame frame = held.remove();
        heldBytes -= frame.size();
        if (frame.isEnding() && !continues) retriesLeft = 0;
        reader.write(frame, continues, continues && out.framing() == Framing.WHOLE ? dropped -> {} : out::write);
    }

    private void conclude() {
        if (writer == null) {
            passUnread();
        } else if (willRetry()) {
            retriesLeft--;
            state = State.ASKING;
            ended = false;
            frames = new FrameReader(maxFrameBytes, reader.binaryFraming());
            sendWritten(writer);
            output.askAgain(requireNonNull(reader.attempt()));
        } else {
            state = State.OVER;
            output.finish(writer.take());
        }
    }

    /** The last attempt's ending is only given up once the next one is seen to be a reply that can follow it. */
    private boolean beginsNextAttempt(Frame frame) {
        if (!frame.hasJson()) return false;
        Framing framing = requireNonNull(writer).framing();
        if (frames.framing() != framing
                || frame.json().hasNonNull("error")
                || (framing == Framing.WHOLE && !reader.recognises(frame.json()))) {
            throw FrameReader.unreadable("it cannot continue the first");
        }
        while (!held.isEmpty()) write(true);
        reader.nextAttempt(framing);
        docket = new ReplyVerdicts(judge, thread, this::resume);
        state = State.FLOWING;
        return true;
    }

    private void giveUpAsking() {
        while (!held.isEmpty()) write(false);
        state = State.OVER;
        output.finish(requireNonNull(writer).take());
    }

    private void passUnread() {
        FrameWriter out = writer != null ? writer : new FrameWriter(Framing.WHOLE);
        held.forEach(out::writeUnread);
        held.clear();
        out.writeUnread(frames.rest());
        state = ended ? State.OVER : State.UNREAD;
        if (ended) output.finish(out.take());
        else output.send(out.take());
    }

    private void sendWritten(FrameWriter from) {
        byte[] bytes = from.take();
        if (bytes.length > 0) output.send(bytes);
    }

    private byte[] errorEvent(FrameWriter out, Failure failure) {
        reader.errorEvents(failure, out.framing()).forEach(out::write);
        out.closeList();
        return out.take();
    }
}
