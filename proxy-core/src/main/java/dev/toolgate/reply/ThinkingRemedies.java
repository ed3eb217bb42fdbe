package dev.toolgate.reply;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.spi.Context;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.ReplyListener;
import dev.toolgate.transport.Resend;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.anthropic.BoundThinking;
import io.undertow.util.HttpString;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a Claude conversation going after Toolgate has changed its history: see {@link BoundThinking}. Where this node
 * knows of the change, the request is mended beforehand. Otherwise the provider's refusal shows it, and the request is
 * mended and sent again. So nothing needs to outlive a restart, and other traffic is left as it is.
 */
public final class ThinkingRemedies {
    private static final HttpString BETAS = new HttpString("anthropic-beta");

    private enum Way {
        AS_IT_IS,
        PROVIDER_DROPS,
        REMOVED
    }

    /** What is known of one conversation. */
    private static final class Known {
        volatile boolean changed;
        volatile boolean binds;
        volatile Way way = Way.PROVIDER_DROPS;
        private long revision;
        private int stripped;

        synchronized void sees(long revisionNow, int strippedNow) {
            if (revision != 0 && revision != revisionNow && stripped != strippedNow) changed = true;
            revision = revisionNow;
            stripped = strippedNow;
        }
    }

    private final Cache<List<String>, Known> conversations =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();

    public Sender before(Sender provider, Context context, List<String> stripped) {
        Known known = conversations.get(
                List.of(
                        context.tenant(),
                        context.agent(),
                        context.conversation(),
                        context.route(),
                        context.providerModel()),
                absent -> new Known());
        known.sees(context.revision(), stripped.hashCode());
        return (request, listener) -> {
            if (request.amended()) known.changed = true;
            Tries tries = new Tries(provider, request, known);
            Outbound mended = known.changed ? tries.take(known.way) : null;
            return Resend.start(
                    provider, mended != null ? mended : requireNonNull(tries.take(Way.AS_IT_IS)), tries, listener);
        };
    }

    /** The ways that one request has been sent, each at most once. */
    private static final class Tries implements Resend.Remedy {
        private final Sender provider;
        private final Outbound request;
        private final Known known;
        private final Set<Way> tried = EnumSet.noneOf(Way.class);
        private Way current = Way.AS_IT_IS;
        private boolean refused;

        Tries(Sender provider, Outbound request, Known known) {
            this.provider = provider;
            this.request = request;
            this.known = known;
        }

        /** Null if this way has been tried, or does not fit the request. */
        @Nullable
        Outbound take(Way way) {
            if (tried.contains(way)) return null;
            Outbound mended = way == Way.AS_IT_IS ? request : mend(way);
            if (mended == null) return null;
            tried.add(way);
            current = way;
            return mended;
        }

        private @Nullable Outbound mend(Way way) {
            RequestBody body = new RequestBody(request.body());
            if (!known.changed && BoundThinking.clientWantsError(body)) return null;
            if (way == Way.REMOVED) return BoundThinking.remove(body) ? request.withBody(body.toBytes()) : null;
            if (!BoundThinking.letProviderDrop(body, known.binds)) return null;
            List<String> betas = new ArrayList<>();
            request.headers().eachValue(BETAS).forEach(betas::add);
            if (betas.stream().noneMatch(given -> given.contains(BoundThinking.BETA))) betas.add(BoundThinking.BETA);
            return request.withBody(body.toBytes()).withHeader(BETAS, String.join(",", betas));
        }

        @Override
        public boolean looksAt(int status) {
            return status == 400 || status == 422;
        }

        @Override
        public CompletableFuture<@Nullable Function<ReplyListener, Flow>> after(Capture.Reply refusal) {
            String words = refusal.body().toString(UTF_8);
            boolean bound = BoundThinking.isRefusal(words);
            known.binds |= bound;
            // Some hosts refuse the remedy itself, each in its own words.
            boolean remedyInDoubt = current != Way.AS_IT_IS && !words.contains("too long");
            Outbound next = remedyInDoubt ? take(Way.AS_IT_IS) : null;
            if (next == null && bound) next = take(Way.PROVIDER_DROPS);
            if (next == null && known.binds && (bound || remedyInDoubt)) next = take(Way.REMOVED);
            refused = true;
            Outbound chosen = next;
            return CompletableFuture.completedFuture(
                    chosen == null ? null : listener -> provider.send(chosen, listener));
        }

        @Override
        public void accepted() {
            if (!refused) return;
            known.changed = true;
            known.way = current;
        }
    }
}
