package dev.toolgate.app.configuration;

import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.policy.check.SavedTests;
import java.util.ArrayList;
import java.util.List;

/** A change is refused because saved tests would fail with it. */
public final class FailedTestsException extends InvalidDocumentException {
    private static final int MAX_LISTED = 5;

    private final transient List<SavedTests.Failure> failures;

    /** @param where empty, or the words that name another tenant than that of the change */
    FailedTestsException(List<SavedTests.Failure> failures, String where) {
        super(faultsOf(failures, where));
        this.failures = List.copyOf(failures);
    }

    public List<SavedTests.Failure> failures() {
        return failures;
    }

    private static List<Fault> faultsOf(List<SavedTests.Failure> failures, String where) {
        List<Fault> faults = new ArrayList<>();
        failures.stream().limit(MAX_LISTED).forEach(failure -> faults.add(new Fault(0, "", failure + where)));
        if (failures.size() > MAX_LISTED)
            faults.add(new Fault(0, "", "Other tests that fail: " + (failures.size() - MAX_LISTED)));
        return faults;
    }
}
