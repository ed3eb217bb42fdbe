package dev.toolgate.app.transfer;

import dev.toolgate.app.document.InvalidDocumentException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Imports the file of {@code --config} once for each content, so that edits in the dashboard outlive a restart. */
@Service
public class ConfigImport {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigImport.class);

    private final Transfer transfer;
    private final JdbcClient jdbc;

    ConfigImport(Transfer transfer, JdbcClient jdbc) {
        this.transfer = transfer;
        this.jdbc = jdbc;
    }

    /** Throws {@link StartFailure}. */
    public void importIfChanged(ConfigFile file) {
        String last = jdbc.sql("select fingerprint from config_import")
                .query(String.class)
                .single();
        if (last.equals(file.fingerprint())) {
            LOG.info("{} has not changed since it was imported, so what is stored holds", file.path());
            return;
        }
        try {
            transfer.importConfigFile(file.reading())
                    .warnings()
                    .forEach(warning -> LOG.warn("{}: {}", file.path(), warning));
        } catch (InvalidDocumentException e) {
            throw ConfigFile.refusal(file.path(), e);
        }
        // Afterwards: a start that dies in between only imports the same file again.
        jdbc.sql("update config_import set fingerprint = ?")
                .param(file.fingerprint())
                .update();
    }
}
