package dev.toolgate.app.calls;

import dev.toolgate.call.Tool;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The columns of {@code events}. A new one is a constant here, a component of {@link RecordedCall} that may be null, as it
 * is in older rows and spool files, and a migration.
 */
public enum EventColumn {
    ID(RecordedCall::id),
    TIME(RecordedCall::time),
    OUTCOME(RecordedCall::outcome),
    REQUEST_ID(call -> call.context().requestId()),
    REVISION(call -> call.context().revision()),
    TENANT(call -> call.context().tenant()),
    AGENT(call -> call.context().agent()),
    VERIFIED(call -> call.context().verified()),
    CONVERSATION(call -> call.context().conversation()),
    SURFACE(call -> call.context().surface()),
    ROUTE(call -> call.context().route()),
    MODEL(call -> call.context().model()),
    PROVIDER_MODEL(call -> call.context().providerModel()),
    FOLDER(call -> call.context().folder()),
    CLIENT(call -> call.context().client()),
    ORIGIN(RecordedCall::origin),
    TOOL(call -> call.tool().name()),
    NAMESPACE(call -> call.tool().namespace()),
    TOOL_TYPE(call -> call.tool().type()),
    ARGUMENTS(RecordedCall::arguments),
    ARGUMENTS_READABLE(RecordedCall::argumentsReadable),
    ARGUMENTS_CUT(RecordedCall::argumentsCut),
    ARGUMENTS_MASKED(RecordedCall::argumentsMasked),
    VERDICT(call -> call.decision().verdict()),
    POLICY(call -> call.decision().policy()),
    RULE(call -> call.decision().rule()),
    MESSAGE(call -> call.decision().message()),
    CAUSE(RecordedCall::cause),
    WOULD_VERDICT(call -> call.would() == null ? null : call.would().verdict()),
    WOULD_POLICY(call -> call.would() == null ? null : call.would().policy()),
    WOULD_RULE(call -> call.would() == null ? null : call.would().rule()),
    WOULD_MESSAGE(call -> call.would() == null ? null : call.would().message());

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final Function<RecordedCall, @Nullable Object> value;

    private final String key = StoredText.of(this);

    EventColumn(Function<RecordedCall, @Nullable Object> value) {
        this.value = value;
    }

    public String key() {
        return key;
    }

    /** A UUID, an instant, a long, a boolean, a text or a constant. */
    public @Nullable Object of(RecordedCall call) {
        return value.apply(call);
    }

    static RecordedCall read(ResultSet row, int index) throws SQLException {
        return new RecordedCall(
                row.getObject(ID.key, UUID.class),
                row.getTimestamp(TIME.key).toInstant(),
                OUTCOME.in(row, Outcome.class),
                new Context(
                        REQUEST_ID.in(row),
                        row.getLong(REVISION.key),
                        TENANT.in(row),
                        AGENT.in(row),
                        row.getBoolean(VERIFIED.key),
                        CONVERSATION.in(row),
                        SURFACE.in(row, Surface.class),
                        ROUTE.in(row),
                        MODEL.in(row),
                        PROVIDER_MODEL.in(row),
                        FOLDER.in(row),
                        CLIENT.in(row)),
                ORIGIN.in(row, Origin.class),
                new Tool(TOOL.in(row), NAMESPACE.in(row), TOOL_TYPE.in(row)),
                ARGUMENTS.in(row),
                row.getBoolean(ARGUMENTS_READABLE.key),
                row.getBoolean(ARGUMENTS_CUT.key),
                row.getBoolean(ARGUMENTS_MASKED.key),
                new RecordedCall.Ruling(VERDICT.in(row, Verdict.class), POLICY.in(row), RULE.in(row), MESSAGE.in(row)),
                CAUSE.in(row) == null ? null : CAUSE.in(row, Decision.Cause.class),
                WOULD_VERDICT.in(row) == null
                        ? null
                        : new RecordedCall.Ruling(
                                WOULD_VERDICT.in(row, Verdict.class),
                                WOULD_POLICY.in(row),
                                WOULD_RULE.in(row),
                                WOULD_MESSAGE.in(row)));
    }

    private String in(ResultSet row) throws SQLException {
        return row.getString(key);
    }

    private <E extends Enum<E>> E in(ResultSet row, Class<E> type) throws SQLException {
        return StoredText.constant(type, in(row));
    }
}
