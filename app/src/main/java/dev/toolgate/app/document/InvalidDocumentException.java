package dev.toolgate.app.document;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A document, or one item of it, is refused. */
public class InvalidDocumentException extends RuntimeException {
    private final transient List<Fault> faults;

    public InvalidDocumentException(List<Fault> faults) {
        super(faults.stream().map(Fault::toString).collect(joining("\n")));
        this.faults = List.copyOf(faults);
    }

    public InvalidDocumentException(int line, String path, String cause) {
        this(List.of(new Fault(line, path, cause)));
    }

    public List<Fault> faults() {
        return faults;
    }
}
