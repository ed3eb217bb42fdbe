package dev.toolgate.provider;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks the provider for a model's name. */
public record Upstreams(List<Upstream> oldestFirst) {

    /**
     * Where a request goes.
     *
     * @param model the client's name for it, without the upstream's prefix
     * @param providerModel the name that the provider is sent
     */
    public record Target(Upstream upstream, String model, String providerModel) {
        /** Every name under which policies see the model. */
        public List<String> names() {
            return Upstreams.names(upstream.name(), model, providerModel);
        }
    }

    public Upstreams {
        oldestFirst = List.copyOf(oldestFirst);
    }

    public static List<String> names(String upstream, String model, String providerModel) {
        return model.equals(providerModel)
                ? List.of(upstream + ":" + model, model)
                : List.of(upstream + ":" + model, model, upstream + ":" + providerModel, providerModel);
    }

    /**
     * The upstream that the model's prefix names, whatever it speaks. Otherwise the one of this API with an alias of
     * that name, or whose patterns match most specifically, the newest on a tie.
     *
     * @param api null for any
     */
    public @Nullable Target route(@Nullable Api api, String model) {
        Target named = named(model);
        if (named != null) return named;
        Upstream best = null;
        int bestScore = 0;
        for (Upstream upstream : oldestFirst) {
            if (api != null && upstream.api() != api) continue;
            int score = upstream.aliases().containsKey(model)
                    ? Integer.MAX_VALUE
                    : upstream.models().specificityFor(model);
            if (score >= bestScore) {
                best = upstream;
                bestScore = score;
            }
        }
        return best == null ? null : target(best, model);
    }

    public List<Upstream> speaking(Api api) {
        return oldestFirst.stream().filter(upstream -> upstream.api() == api).toList();
    }

    /** The target of {@code upstream:model}, or null if the prefix names no upstream. */
    public @Nullable Target named(String model) {
        int colon = model.indexOf(':');
        for (Upstream upstream : oldestFirst) {
            if (colon == upstream.name().length() && model.startsWith(upstream.name()))
                return target(upstream, model.substring(colon + 1));
        }
        return null;
    }

    /** The names under which policies would see this model, for a call that is tried without traffic. */
    public List<String> namesOf(String model) {
        Target target = route(null, model);
        if (target == null || model.isEmpty()) return List.of(model, model.substring(model.indexOf(':') + 1));
        // A prefix that names no upstream here may still be what a policy was written for.
        boolean foreignPrefix = named(model) == null && model.contains(":");
        return foreignPrefix ? List.of(model, model.substring(model.indexOf(':') + 1)) : target.names();
    }

    public static Target target(Upstream upstream, String model) {
        return new Target(upstream, model, upstream.aliases().getOrDefault(model, model));
    }
}
