package dev.toolgate.app.cli.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.app.cli.Run;
import dev.toolgate.app.launch.secrets.SecretBox;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

/** With the database of an earlier release, which ends at an earlier migration. */
class BackupAndRestoreTest {
    private static final String SECRET = "the secret";

    @TempDir
    static Path kept;

    private static OutsideDatabase old;
    private static Path backup;

    @TempDir
    Path folder;

    @BeforeAll
    static void backUpAnOldDatabase() throws IOException {
        old = OutsideDatabase.create();
        Flyway.configure().dataSource(old.source()).target("9").load().migrate();
        old.jdbc()
                .sql(
                        "insert into tenants (name) values ('kept'); delete from upstreams where name = 'gemini'; create table \"Not ours\" as select 1")
                .update();
        old.jdbc()
                .sql("update upstreams set sealed_key = ? where name = 'openai'")
                .param(new SecretBox(SECRET).seal("k", "upstream https://api.openai.com/v1"))
                .update();
        Files.writeString(kept.resolve("secret-key"), SECRET);
        backup = kept.resolve("old.zip");
        assertThat(Run.of(old.with(kept), "backup", backup).succeeded().err()).isEmpty();
    }

    @Test
    void anOldBackupIsRestoredAsItWasIntoItsOwnFolderAndThenMigrates() {
        OutsideDatabase target = OutsideDatabase.create();
        Run run = Run.of(target.with(kept), "restore", backup).succeeded();
        assertThat(run.out()).contains("schema version 9");
        assertThat(run.err()).hasLineCount(1).contains("Not ours");

        assertThat(Flyway.configure().dataSource(target.source()).load().migrate().initialSchemaVersion)
                .isEqualTo("9");
        assertThat(target.jdbc()
                        .sql("select name from tenants union all select name from upstreams")
                        .query(String.class)
                        .list())
                .containsExactlyInAnyOrder("default", "kept", "openai", "anthropic");
        assertThatThrownBy(() -> target.jdbc()
                        .sql("insert into verifier_settings values (gen_random_uuid(), '{}')")
                        .update())
                .hasMessageContaining("foreign key");
        assertThat(Run.of(target.with(folder), "restore", backup).failure()).contains("has tables already");
    }

    @Test
    void aRestoreThatFailsLateOrMeetsAnotherSecretLeavesNothing() throws IOException {
        OutsideDatabase target = OutsideDatabase.create();
        Path orphaned = edited(
                "tables/verifier_prompts.tsv",
                rows -> rows.replaceFirst("\\\\N\t(\\w+)\t1\t", UUID.randomUUID() + "\t$1\t2\t"));
        Path data = folder.resolve("data");
        Run late = Run.of(target.with(data), "restore", orphaned);
        assertThat(late.status()).isOne();
        assertThat(late.err()).contains("Nothing was restored", "foreign key");
        assertThat(data.resolve("secret-key")).doesNotExist();

        Files.writeString(data.resolve("secret-key"), "another");
        assertThat(Run.of(target.with(data), "restore", backup).failure()).contains("another secret key");
        assertThat(data.resolve("secret-key")).hasContent("another");
        assertThat(target.jdbc()
                        .sql("select relname from pg_class where relnamespace = 'public'::regnamespace")
                        .query()
                        .listOfRows())
                .isEmpty();
        assertThat(Run.of(target.with(data), "backup", folder.resolve("empty.zip"))
                        .failure())
                .contains("no tables of Toolgate's");
    }

    @Test
    void aNewerDamagedOrForeignFileIsRefusedBeforeAnythingIsMade() throws IOException {
        byte[] bytes = Files.readAllBytes(backup);
        byte[] flipped = bytes.clone();
        flipped[30 + Archive.SECRET.length() + 3] ^= 1;
        Path otherZip = folder.resolve("other.zip");
        FileSystems.newFileSystem(otherZip, Map.of("create", "true")).close();
        Map<Path, String> causes = Map.of(
                edited(Archive.MANIFEST, json -> json.replace("\"format\" : 1", "\"format\" : 2")),
                "newer Toolgate: its format is 2",
                edited(Archive.MANIFEST, json -> json.replace("\"schema_version\" : 9", "\"schema_version\" : 900")),
                "newer Toolgate: its schema version is 900",
                edited(Archive.MANIFEST, json -> "{\"format\": 1}"),
                "manifest cannot be read",
                Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, bytes.length / 2)),
                "cut short",
                Files.write(folder.resolve("flipped"), flipped),
                "secret-key fails its checksum",
                Path.of("../examples/toolgate.yaml"),
                "not a Toolgate backup",
                otherZip,
                "not a Toolgate backup",
                folder.resolve("absent"),
                "There is no file");
        Path data = folder.resolve("data");
        causes.forEach((file, cause) -> assertThat(
                        Run.of(Map.of(), "restore", file, "--data-dir", data).failure())
                .contains(cause));
        assertThat(data).doesNotExist();
    }

    @Test
    void aBackupOverwritesNothingAndMakesNoDatabase() {
        assertThat(Run.of(old.with(kept), "backup", backup).failure()).contains("exists already");
        assertThat(Run.of(Map.of(), "backup", folder.resolve("b.zip"), "--data-dir", folder)
                        .failure())
                .contains("no embedded database");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aSecretFromTheEnvironmentStaysOutAndAMissingOrWrongOneIsPointedOut() throws IOException {
        Map<String, String> withVariable = new HashMap<>(old.with(folder));
        withVariable.put("TOOLGATE_SECRET_KEY", SECRET);
        Path file = folder.resolve("b.zip");
        assertThat(Run.of(withVariable, "backup", file).succeeded().err())
                .hasLineCount(1)
                .contains("TOOLGATE_SECRET_KEY is not in the backup");
        try (Archive archive = Archive.open(file)) {
            assertThat(archive.has(Archive.SECRET)).isFalse();
        }
        assertThat(Run.of(OutsideDatabase.create().with(folder), "restore", file)
                        .succeeded()
                        .err())
                .contains("Start with TOOLGATE_SECRET_KEY");

        assertThat(Run.of(old.with(folder), "backup", folder.resolve("c.zip"))
                        .succeeded()
                        .err())
                .contains("has no secret key");
        Files.writeString(folder.resolve("secret-key"), "stale");
        assertThat(Run.of(old.with(folder), "backup", folder.resolve("d.zip"))
                        .succeeded()
                        .err())
                .contains("does not open the stored key of: openai");
    }

    @Test
    void aBackupBesideAWriterIsOfOneMoment() throws Exception {
        OutsideDatabase busy = OutsideDatabase.create();
        Flyway.configure().dataSource(busy.source()).target("2").load().migrate();
        AtomicBoolean done = new AtomicBoolean();
        try (Connection connection = busy.source().getConnection()) {
            JdbcClient writer = new SchemaCatalog(connection).jdbc();
            var writing = CompletableFuture.runAsync(() -> {
                while (!done.get())
                    writer.sql(
                                    "with raised as (update configuration_revision set revision = revision + 1 returning revision) insert into tenants (name) select revision from raised")
                            .update();
            });
            try {
                for (int i = 0; i < 3; i++)
                    Run.of(busy.with(kept), "backup", folder.resolve(i + ".zip"))
                            .succeeded();
            } finally {
                done.set(true);
                writing.join();
            }
        }
        for (int i = 0; i < 3; i++) {
            try (FileSystem zip = FileSystems.newFileSystem(folder.resolve(i + ".zip"))) {
                assertThat(zip.getPath("tables/configuration_revision.tsv"))
                        .hasContent("t\t"
                                + Files.readAllLines(zip.getPath("tables/tenants.tsv"))
                                        .size());
            }
        }
    }

    private Path edited(String entry, UnaryOperator<String> edit) throws IOException {
        Path copy = Files.copy(backup, folder.resolve(UUID.randomUUID() + ".zip"));
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            Files.writeString(zip.getPath(entry), edit.apply(Files.readString(zip.getPath(entry))));
        }
        return copy;
    }
}
