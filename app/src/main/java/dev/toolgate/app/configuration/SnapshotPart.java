package dev.toolgate.app.configuration;

/** A feature's share of the snapshot. It is asked inside the transaction of each change, and sees what that wrote. */
public interface SnapshotPart {
    void addTo(SnapshotDraft draft);
}
