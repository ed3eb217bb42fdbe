package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.spi.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls on disk that the database does not have yet, in small files. The writer takes a file whole and deletes it after
 * its commit, so there is no position to keep. Allowed calls have files of their own, which make way for the others.
 */
final class Spool {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
    private static final long FILE_BYTES = 2 << 20;
    private static final Pattern NAME = Pattern.compile("(\\d{18})-(allowed|other)\\.(v\\d+)");

    /** One file. Once it has been taken, or was found at the start, it is sealed: nothing is appended to it. */
    static final class Segment {
        private final Path path;
        private final boolean allowed;
        private long bytes;
        private boolean sealed;
        private boolean unsynced;
        private boolean lingers;

        private Segment(Path path, boolean allowed) {
            this.path = path;
            this.allowed = allowed;
        }
    }

    /** A file that the writer has taken, and what it holds. */
    record Taken(Segment segment, SpoolFormat.Content content) {}

    private final Path folder;
    private final long capacity;
    private final long fileBytes;
    private final DiskReserve reserve;
    private volatile DroppedRecords losses;
    private final Deque<Segment> allowed = new ArrayDeque<>();
    private final Deque<Segment> others = new ArrayDeque<>();
    private final AtomicLong bytes = new AtomicLong();
    private long serial;
    private volatile boolean failing;

    Spool(Path folder, long capacity, DroppedRecords losses) {
        this.folder = folder;
        this.capacity = capacity;
        this.fileBytes = Math.min(FILE_BYTES, capacity / 16);
        this.losses = losses;
        try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
            for (Path file : files.sorted().toList()) recover(file);
        } catch (IOException e) {
            throw new StartFailure("Cannot use " + folder + " as the spool: " + e, e);
        }
        this.reserve = new DiskReserve(folder.resolve("reserve"), (int) (2 * fileBytes));
    }

    private void recover(Path file) throws IOException {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (!name.matches()) return;
        serial = Long.parseLong(name.group(1));
        if (!name.group(3).equals(SpoolFormat.VERSION)) {
            LOG.warn("{} is left as it is: another version of Toolgate wrote it.", file);
            return;
        }
        Segment segment = new Segment(file, name.group(2).equals("allowed"));
        segment.bytes = Files.size(file);
        segment.sealed = true;
        bytes.addAndGet(segment.bytes);
        lane(segment.allowed).add(segment);
    }

    long bytes() {
        return bytes.get();
    }

    void countLossesIn(DroppedRecords other) {
        losses = other;
    }

    long capacity() {
        return capacity;
    }

    /** Whether the latest write to the disk failed. */
    boolean isFailing() {
        return failing || reserve.isSpent();
    }

    /** Takes calls that are masked, and gives back those that it could not keep. The others now outlive this process. */
    List<RecordedCall> add(List<RecordedCall> calls) {
        List<RecordedCall> left = new ArrayList<>();
        for (boolean ofAllowed : new boolean[] {false, true}) {
            List<RecordedCall> group = new ArrayList<>();
            ByteArrayOutputStream lines = new ByteArrayOutputStream();
            for (Iterator<RecordedCall> rest = calls.stream()
                            .filter(call -> (call.outcome() == Outcome.ALLOWED) == ofAllowed)
                            .iterator();
                    rest.hasNext(); ) {
                RecordedCall call = rest.next();
                group.add(call);
                lines.writeBytes(SpoolFormat.line(call));
                if (lines.size() < fileBytes / 4 && rest.hasNext()) continue;
                if (!append(ofAllowed, lines.toByteArray())) left.addAll(group);
                group.clear();
                lines.reset();
            }
        }
        return left;
    }

    private synchronized boolean append(boolean ofAllowed, byte[] lines) {
        while (!ofAllowed && bytes.get() + lines.length > capacity && !allowed.isEmpty()) evict(allowed.remove());
        // The margin is for the others while the writer holds a file of allowed calls, which cannot make way.
        if (bytes.get() + lines.length > (ofAllowed ? capacity - 2 * fileBytes : capacity)) return false;
        if (ofAllowed && reserve.isSpent()) return false;
        while (!write(ofAllowed, lines)) {
            if (ofAllowed || folder.toFile().getUsableSpace() > fileBytes || !Files.isDirectory(folder)) return false;
            if (reserve.spend()) continue;
            if (allowed.isEmpty()) return false;
            evict(allowed.remove());
        }
        return true;
    }

    private boolean write(boolean ofAllowed, byte[] lines) {
        Segment segment = lane(ofAllowed).peekLast();
        boolean fresh = segment == null || segment.sealed || segment.bytes >= fileBytes;
        if (segment == null || fresh) {
            String name = String.format(
                    Locale.ROOT, "%018d-%s.%s", ++serial, ofAllowed ? "allowed" : "other", SpoolFormat.VERSION);
            segment = new Segment(folder.resolve(name), ofAllowed);
        }
        try {
            Files.write(segment.path, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            if (!failing) LOG.warn("The spool cannot be written: {}", e.toString());
            failing = true;
            segment.sealed = true; // it may end in half a line
            if (fresh) delete(segment);
            return false;
        }
        failing = false;
        if (fresh) lane(ofAllowed).add(segment);
        segment.unsynced = true;
        segment.bytes += lines.length;
        bytes.addAndGet(lines.length);
        return true;
    }

    private void evict(Segment segment) {
        SpoolFormat.Content content = read(segment);
        losses.add(DroppedRecords.Kind.ALLOWED_CALLS, content.calls().size());
        remove(new Taken(segment, content));
    }

    /** The oldest file of each kind. Each must then be removed or given back. */
    List<Taken> take() {
        List<Segment> oldest;
        synchronized (this) {
            oldest = Stream.of(others, allowed)
                    .filter(lane -> !lane.isEmpty())
                    .map(Deque::remove)
                    .toList();
            oldest.forEach(segment -> segment.sealed = true);
        }
        return oldest.stream().map(segment -> new Taken(segment, read(segment))).toList();
    }

    /** Whether more waits than one {@link #take} gives. */
    synchronized boolean hasBacklog() {
        return others.size() > 1 || allowed.size() > 1;
    }

    synchronized void giveBack(Taken taken) {
        lane(taken.segment.allowed).addFirst(taken.segment);
    }

    void remove(Taken taken) {
        losses.add(DroppedRecords.Kind.DAMAGED, taken.content.damaged());
        // A file that could not be read stays for the next start.
        if (taken.content.calls().size() + taken.content.damaged() > 0 || taken.segment.bytes == 0)
            delete(taken.segment);
        bytes.addAndGet(-taken.segment.bytes);
    }

    private static SpoolFormat.Content read(Segment segment) {
        try {
            return SpoolFormat.read(Files.readAllBytes(segment.path));
        } catch (IOException e) {
            LOG.warn("A file of the spool cannot be read, and is left for the next start: {}", e.toString());
            return new SpoolFormat.Content(List.of(), 0);
        }
    }

    private static void delete(Segment segment) {
        try {
            Files.deleteIfExists(segment.path);
        } catch (IOException e) {
            LOG.debug("A file of the spool stays; the next start finds that its calls are stored", e);
        }
    }

    /** Syncs the files that were here at the last call too, or else all. While the database keeps up, none lasts that long. */
    void sync(boolean all) {
        reserve.renewIfRoom();
        List<Path> due = new ArrayList<>();
        synchronized (this) {
            for (Segment segment :
                    Stream.concat(others.stream(), allowed.stream()).toList()) {
                if (segment.unsynced && (all || segment.lingers)) {
                    due.add(segment.path);
                    segment.unsynced = false;
                }
                segment.lingers = true;
            }
        }
        if (!due.isEmpty()) due.add(folder);
        for (Path path : due) {
            try (FileChannel file = FileChannel.open(path)) {
                file.force(true);
            } catch (IOException e) {
                LOG.debug("Not synced, and most likely stored and deleted meanwhile", e);
            }
        }
    }

    private Deque<Segment> lane(boolean ofAllowed) {
        return ofAllowed ? allowed : others;
    }
}
