package dev.toolgate.app.document;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What one reading has found so far. */
final class Findings {
    private static final int MAX_LISTED = 100;

    private final List<Fault> faults = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private int faultCount;

    void fault(Fault fault) {
        if (++faultCount <= MAX_LISTED) faults.add(fault);
    }

    void warn(Fault warning) {
        if (warnings.size() < MAX_LISTED) warnings.add(warning.toString());
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    InvalidDocumentException refusal() {
        List<Fault> listed = new ArrayList<>(faults);
        listed.sort(Comparator.comparingInt(Fault::line));
        if (faultCount > MAX_LISTED) listed.add(new Fault(0, "", "and " + (faultCount - MAX_LISTED) + " more faults"));
        return new InvalidDocumentException(listed);
    }

    boolean clean() {
        return faultCount == 0;
    }
}
