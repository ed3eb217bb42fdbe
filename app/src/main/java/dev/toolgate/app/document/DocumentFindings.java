package dev.toolgate.app.document;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What one reading has found so far. */
final class DocumentFindings {
    private static final int MAX_LISTED = 100;

    private final List<Fault> faults = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<String> losses = new ArrayList<>();
    private final Lines lines = new Lines();
    private int faultCount;
    private int warningCount;

    void fault(Fault fault) {
        if (++faultCount <= MAX_LISTED) faults.add(fault);
    }

    void warn(Fault warning) {
        if (++warningCount <= MAX_LISTED) warnings.add(warning.toString());
    }

    void warnFirst(Fault loss) {
        if (losses.size() < 10 * MAX_LISTED) losses.add(loss.toString());
        else warn(loss);
    }

    List<String> warnings() {
        List<String> listed = new ArrayList<>(losses);
        listed.addAll(warnings);
        if (warningCount > MAX_LISTED) listed.add("and " + (warningCount - MAX_LISTED) + " more warnings");
        return listed;
    }

    InvalidDocumentException refusal() {
        List<Fault> listed = new ArrayList<>(faults);
        listed.sort(Comparator.comparingInt(Fault::line));
        if (faultCount > MAX_LISTED) listed.add(new Fault(0, "", "and " + (faultCount - MAX_LISTED) + " more faults"));
        return new InvalidDocumentException(listed);
    }

    Lines lines() {
        return lines;
    }

    boolean clean() {
        return faultCount == 0;
    }
}
