package dev.toolgate.app.calls.recording;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Answers while the database is away, too. */
@RestController
class StatusApi {
    private final RecordingStatus status;

    StatusApi(RecordingStatus status) {
        this.status = status;
    }

    @GetMapping("/api/status")
    RecordingStatus.Report status() {
        return status.report();
    }
}
