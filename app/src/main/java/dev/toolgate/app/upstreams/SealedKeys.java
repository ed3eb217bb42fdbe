package dev.toolgate.app.upstreams;

import dev.toolgate.app.launch.secrets.SecretBox;
import java.util.ArrayList;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Tries a secret key on the stored provider keys, in a database that no node needs to be running on. */
public final class SealedKeys {
    private SealedKeys() {}

    /** The names of the upstreams whose key does not open. */
    public static List<String> unreadable(JdbcClient jdbc, SecretBox secret) {
        List<String> names = new ArrayList<>();
        jdbc.sql(
                        "select name, body ->> 'base_url' as address, sealed_key from upstreams where sealed_key is not null order by name")
                .query(row -> {
                    if (secret.open(row.getBytes("sealed_key"), purpose(row.getString("address"))) == null)
                        names.add(row.getString("name"));
                });
        return names;
    }

    /** Ties a key to the address that it was given for. */
    static String purpose(String baseUrl) {
        return "upstream " + baseUrl;
    }
}
