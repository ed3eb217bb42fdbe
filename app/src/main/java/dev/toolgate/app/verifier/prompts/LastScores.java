package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.calls.StoredText;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The last score of each text of the verifier prompt. Those of drafts that were never published are kept for 30 days. */
@Component
class LastScores {
    private final JdbcClient jdbc;

    LastScores(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    void save(UUID tenant, String prompt, Score.Tally tally) {
        if (tally.failed() == tally.cases()) return;
        jdbc.sql("""
        insert into verifier_scores (tenant_id, text_hash, model, correct, missed, needless, failed)
        values (?, encode(sha256(convert_to(?, 'UTF8')), 'hex'), ?, ?, ?, ?, ?)
        on conflict (tenant_id, text_hash) do update set model = excluded.model, correct = excluded.correct,
            missed = excluded.missed, needless = excluded.needless, failed = excluded.failed, time = now()""")
                .params(
                        tenant,
                        prompt,
                        StoredText.name(tally.model()),
                        tally.correct(),
                        tally.missed(),
                        tally.needless(),
                        tally.failed())
                .update();
        jdbc.sql("""
        delete from verifier_scores where tenant_id = :tenant and time < now() - interval '30 days' and text_hash not in
            (select encode(sha256(convert_to(text, 'UTF8')), 'hex') from verifier_prompts where tenant_id = :tenant or tenant_id is null)""").param("tenant", tenant).update();
    }

    /** By version, for those of these that have one. */
    Map<Integer, Score.Tally> of(UUID tenant, List<PromptVersion> versions) {
        Map<Integer, Score.Tally> scores = new TreeMap<>();
        for (PromptVersion version : versions) {
            if (version.name() != PromptName.VERIFIER) continue;
            jdbc.sql(
                            "select model, correct, missed, needless, failed from verifier_scores where tenant_id = ? and text_hash = encode(sha256(convert_to(?, 'UTF8')), 'hex')")
                    .params(tenant, version.text())
                    .query(Score.Tally.class)
                    .optional()
                    .ifPresent(tally -> scores.put(version.version(), tally));
        }
        return scores;
    }
}
