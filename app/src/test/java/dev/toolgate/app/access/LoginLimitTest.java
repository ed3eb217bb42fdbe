package dev.toolgate.app.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LoginLimitTest {
    private final LoginLimit limit = RunningToolgate.get().bean(LoginLimit.class);

    @BeforeEach
    @AfterEach
    void startAlone() {
        Team.disband();
    }

    @Test
    void aNameIsLockedTheSameWayWhetherOrNotItExistsAndOnlyForAWhile() {
        String password = Team.operator("ann", Role.VIEWER);
        var visitor = new Visitor();
        for (String name : List.of("ann", "nobody")) {
            for (int i = 1; i < LoginLimit.PER_NAME_AND_NETWORK; i++) limit.admit(name, "127.0.0.1", null);
            assertThat(visitor.logIn(name, "wrong")).isEqualTo("/ui/login?error");
            assertThat(visitor.logIn(name, password)).isEqualTo("/ui/login?locked");
            assertThat(visitor.logIn(name, password)).isEqualTo("/ui/login?locked");
        }
        assertThat(limit.admit("ann", "192.0.2.1", null)).isTrue();
        assertThat(Team.audit("event=lockout"))
                .containsExactly(
                        "lockout ann: 5 failed logins for this name from this address.",
                        "lockout null: 5 failed logins for this name from this address.");

        Team.jdbc()
                .sql("update login_attempts set expires = expires - interval '5 minutes'")
                .update();
        assertThat(visitor.logIn("ann", password)).endsWith("/ui/");
        assertThat(Team.jdbc()
                        .sql("select sum(attempts) from login_attempts")
                        .query(Long.class)
                        .single())
                .isZero();
    }

    @Test
    void triesAtOnceOrUnderManyNamesFromOneNetworkGetNoFurther() {
        assertThat(IntStream.range(0, 12)
                        .parallel()
                        .filter(i -> limit.admit("ann", "192.0.2.1", null))
                        .count())
                .isEqualTo(LoginLimit.PER_NAME_AND_NETWORK);
        assertThat(IntStream.range(0, 25)
                        .filter(i -> limit.admit("name" + i, "2001:db8::" + i, null))
                        .count())
                .isEqualTo(LoginLimit.PER_NETWORK);
        assertThat(limit.admit("ann", "2001:db8:0:1::1", null)).isTrue();
    }

    @Test
    void strangersEverywhereDoNotKeepAnOperatorOutOfTheirLastAddress() {
        Operators operators = RunningToolgate.get().bean(Operators.class);
        Team.operator("ann", Role.VIEWER);
        operators.noteLogin("ann", "198.51.100.7");
        Operator ann = operators.get("ann");

        assertThat(IntStream.range(0, 35)
                        .filter(i -> limit.admit("ann", "192.0.2." + i, ann))
                        .count())
                .isEqualTo(LoginLimit.PER_NAME);
        assertThat(limit.admit("ann", "198.51.100.7", ann)).isTrue();
        operators.resetPassword("ann");
        assertThat(limit.admit("ann", "198.51.100.8", ann)).isTrue();
    }

    @Test
    void theTableIsBounded() {
        Team.jdbc()
                .sql(
                        "insert into login_attempts select n, '', 1, now() + interval '1 minute' + n * interval '1 ms' from generate_series(1, 30100) as n")
                .update();
        limit.admit("ann", "192.0.2.1", null);
        assertThat(Team.jdbc()
                        .sql("select count(*) from login_attempts")
                        .query(Long.class)
                        .single())
                .isEqualTo(30_003);
    }
}
