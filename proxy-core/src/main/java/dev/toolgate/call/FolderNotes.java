package dev.toolgate.call;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.guard.path.WorkingFolder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the working folder in what a client says before the model's first reply. */
public final class FolderNotes {
    private static final List<Pattern> NOTES = Catalog.FILE
            .path("folder_notes")
            .valueStream()
            .map(note -> Pattern.compile(note.asText()))
            .toList();

    private FolderNotes() {}

    /** Notes that conflict count as none. */
    public static WorkingFolder in(List<String> texts) {
        Set<String> stated = new HashSet<>();
        for (String text : texts) {
            String own = withoutQuotedFiles(text);
            if (!own.contains("irector") && !own.contains("<cwd>")) continue;
            for (Pattern note : NOTES)
                note.matcher(own)
                        .results()
                        .forEach(found -> stated.add(
                                WorkingFolder.of(found.group(1).strip()).text()));
        }
        return stated.size() == 1 ? WorkingFolder.of(stated.iterator().next()) : WorkingFolder.NONE;
    }

    /** From the first opening to the last closing, so that a file cannot end its own quotation. */
    private static String withoutQuotedFiles(String text) {

        List<int[]> open = new ArrayList<>();
        for (JsonNode marks : Catalog.FILE.path("quoted_files")) {
            int start = text.indexOf(marks.get(0).asText());
            int end = start < 0 || marks.size() == 1
                    ? -1
                    : text.lastIndexOf(marks.get(1).asText());
            if (start >= 0) open.add(new int[] {start, end > start ? end : text.length()});
        }
        open.sort(Comparator.comparingInt(span -> span[0]));
        StringBuilder own = new StringBuilder();
        int at = 0;
        for (int[] span : open) {
            // An opening inside a file that is quoted already is only that file's text.
            if (span[0] < at) continue;
            own.append(text, at, span[0]).append('\n');
            at = span[1];
        }
        return own.append(text, at, text.length()).toString();
    }
}
