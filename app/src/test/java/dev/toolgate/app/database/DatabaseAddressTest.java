package dev.toolgate.app.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.app.launch.StartFailure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseAddressTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://me:secret@db/gate                          | db/gate         | secret
            postgresql://me:a%40b+c@db:5433/gate?sslmode=require  | db:5433/gate    | a@b+c
            postgres://me:a@b/c:100%@[::1]:5433/gate              | [::1]:5433/gate | a@b/c:100%
            jdbc:postgresql://db:5433/gate?user=me&password=a@b   | db:5433/gate    | a@b
            postgres://me:pw@/?host=one,two&port=7&dbname=gate    | one:7,two:7/gate | pw
            jdbc:postgresql://one,two/gate?password=a+b&user=me   | one,two/gate    | a b
            """)
    void thePasswordIsTakenOutOfTheUrl(String url, String place, String password) {
        DatabaseAddress address = DatabaseAddress.parse(url);

        assertThat(address.jdbcUrl()).isEqualTo("jdbc:postgresql://" + place);
        assertThat(address.properties()).containsEntry("user", "me").containsEntry("password", password);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "mysql://me:hunter2@db/gate", "postgres://me:hunter2/gate", "me:hunter2@db"})
    void anotherFormIsRefusedWithoutBeingQuoted(String url) {
        assertThatThrownBy(() -> DatabaseAddress.parse(url))
                .isInstanceOf(StartFailure.class)
                .hasMessageContaining("must look like")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void libpqsParametersBecomeTheDrivers() {
        assertThat(DatabaseAddress.parse(
                                "postgres://db/gate?sslrootcert=system&target_session_attrs=read-write&connect_timeout=3")
                        .properties())
                .containsEntry("sslmode", "verify-full")
                .containsEntry("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory")
                .containsEntry("targetServerType", "primary")
                .containsEntry("connectTimeout", "3")
                .doesNotContainKey("sslrootcert");
    }

    @ParameterizedTest
    @CsvSource({
        "postgres:///gate?host=/var/run/postgresql, Unix socket",
        "postgres://%2Ftmp/gate, Unix socket",
        "postgres://db/gate?target_session_attrs=standby, target_session_attrs",
        "postgres://db/gate?sslrootcert=system&sslmode=require, sslrootcert=system"
    })
    void whatCannotBeHonouredIsRefusedByName(String url, String named) {
        assertThatThrownBy(() -> DatabaseAddress.parse(url))
                .isInstanceOf(StartFailure.class)
                .hasMessageContaining(named);
    }
}
