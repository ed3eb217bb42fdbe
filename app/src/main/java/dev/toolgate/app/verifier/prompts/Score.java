package dev.toolgate.app.verifier.prompts;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.toolgate.verifier.Critique;
import java.util.List;
import java.util.function.Function;

/**
 * How two prompts did on the cases. A case on which the model failed is not right, and is neither fixed nor broken.
 *
 * @param published how many the published prompt got right, as {@code draft} is for the draft
 * @param failed the cases on which either gave no verdict
 */
public record Score(
        int cases,
        int published,
        int draft,
        int fixed,
        int broken,
        int failed,
        Tally publishedTally,
        Tally draftTally) {
    /** Below this, one case moves a score by more than five points. */
    private static final int ENOUGH = 20;

    /**
     * One prompt's verdicts.
     *
     * @param missed faults that it passed
     * @param needless sound turns that it steered
     */
    public record Tally(String model, int correct, int missed, int needless, int failed) {
        static Tally of(String model, List<Trials.Comparison> turns, Function<Trials.Comparison, Critique> side) {
            int[] counts = new int[4];
            for (Trials.Comparison turn : turns) {
                Critique said = side.apply(turn);
                counts[said.failure() != null ? 3 : turn.isRight(said) ? 0 : said.note() == null ? 1 : 2]++;
            }
            return new Tally(model, counts[0], counts[1], counts[2], counts[3]);
        }

        @JsonProperty
        public int cases() {
            return correct + missed + needless + failed;
        }

        @JsonProperty
        public boolean tooFew() {
            return cases() - failed < ENOUGH;
        }
    }

    static Score of(List<Trials.Comparison> turns, String publishedModel, String draftModel) {
        Tally before = Tally.of(publishedModel, turns, Trials.Comparison::published);
        Tally after = Tally.of(draftModel, turns, Trials.Comparison::draft);
        int changed = (int) turns.stream().filter(Trials.Comparison::changed).count();
        int fixed = (int) turns.stream().filter(Trials.Comparison::fixed).count();
        return new Score(
                turns.size(),
                before.correct(),
                after.correct(),
                fixed,
                changed - fixed,
                (int) turns.stream().filter(Trials.Comparison::failed).count(),
                before,
                after);
    }

    /** Whether two equally good prompts would differ this much more than one time in twenty, by a two-sided sign test. */
    @JsonProperty
    public boolean mayBeChance() {
        int changed = fixed + broken;
        double term = Math.pow(0.5, changed);
        double tail = 0;
        for (int k = 0; k <= Math.min(fixed, broken); k++) {
            tail += term;
            term = term * (changed - k) / (k + 1);
        }
        return 2 * tail > 0.05;
    }
}
