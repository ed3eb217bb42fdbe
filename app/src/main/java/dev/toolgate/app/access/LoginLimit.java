package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.launch.secrets.Fingerprint;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/**
 * Limits the guessing of passwords, on all nodes together. It counts names as they were typed, so it behaves the same
 * for one that does not exist. A try is counted before it is judged, so that many at once get no further.
 */
@Service
class LoginLimit {
    static final int PER_NAME_AND_NETWORK = 5;
    static final int PER_NETWORK = 20;
    static final int PER_NAME = 30;
    private static final Duration WINDOW = Duration.ofMinutes(5);
    /** Short, since this is the one limit by which a stranger can keep out someone elsewhere. */
    private static final Duration NAME_WINDOW = Duration.ofMinutes(1);

    private static final int MAX_ROWS = 30_000;
    private static final String ALL = "";
    private static final Pattern IPV6 = Pattern.compile("\\[?([\\p{XDigit}:]*:[\\p{XDigit}:.]*)(?:%\\w+)?]?");

    private record Counter(String nameHash, String network, int most, Duration window, String words) {}

    private final JdbcClient jdbc;
    private final AuditLog audit;

    LoginLimit(JdbcClient jdbc, AuditLog audit) {
        this.jdbc = jdbc;
        this.audit = audit;
    }

    /**
     * Counts a try, and says whether it may go on.
     *
     * @param known the operator of that name, who is spared the limit on the name where they last signed in
     */
    boolean admit(String name, String address, @Nullable Operator known) {
        trim();
        String network = networkOf(address);
        String lastFrom = known == null ? null : known.lastLoginFrom();
        boolean familiar = lastFrom != null && networkOf(lastFrom).equals(network);
        for (Counter counter : List.of(
                new Counter(ALL, network, PER_NETWORK, WINDOW, "from this address"),
                new Counter(hash(name), network, PER_NAME_AND_NETWORK, WINDOW, "for this name from this address"),
                new Counter(hash(name), ALL, PER_NAME, NAME_WINDOW, "for this name"))) {
            long attempts = raise(counter);
            if (attempts == counter.most() + 1)
                audit.record(
                        AuditEvent.LOCKOUT,
                        known == null ? null : known.name(),
                        null,
                        counter.most() + " failed logins " + counter.words() + ".");
            if (attempts > counter.most() && !(familiar && counter.network().equals(ALL))) return false;
        }
        return true;
    }

    /** Takes back the try that {@link #admit} counted, and forgets this name's failures from there. */
    void succeeded(String name, String address) {
        String network = networkOf(address);
        jdbc.sql("delete from login_attempts where name_hash = ? and network = ?")
                .params(hash(name), network)
                .update();
        String takeBack =
                "update login_attempts set attempts = attempts - 1 where name_hash = ? and network = ? and attempts > 0";
        jdbc.sql(takeBack).params(ALL, network).update();
        jdbc.sql(takeBack).params(hash(name), ALL).update();
    }

    void lift(String name) {
        jdbc.sql("delete from login_attempts where name_hash = ?")
                .param(hash(name))
                .update();
    }

    private long raise(Counter counter) {
        return jdbc.sql("""
insert into login_attempts as old values (?, ?, 1, now() + make_interval(secs => ?))
on conflict (name_hash, network) do update
set attempts = case when old.expires > now() then old.attempts + 1 else 1 end,
    expires = case when old.expires > now() then old.expires else excluded.expires end
returning attempts""")
                .params(counter.nameHash(), counter.network(), counter.window().toSeconds())
                .query(Long.class)
                .single();
    }

    private void trim() {
        jdbc.sql("""
delete from login_attempts where ctid = any (array(
    select ctid from login_attempts
    where expires <= greatest(now(), (select expires from login_attempts order by expires desc offset ? limit 1))
    for update skip locked))""").param(MAX_ROWS).update();
    }

    /** People type their password into the wrong field. */
    private static String hash(String name) {
        return Fingerprint.of(Names.normal(name).getBytes(UTF_8));
    }

    /** One IPv6 customer has a whole /64. */
    private static String networkOf(String address) {
        Matcher ipv6 = IPV6.matcher(address);
        try {
            if (ipv6.matches()) {
                // In brackets it can only be a literal, so nothing is looked up.
                byte[] bytes = InetAddress.getAllByName("[" + ipv6.group(1) + "]")[0].getAddress();
                return HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 8));
            }
        } catch (UnknownHostException e) {
            return "unreadable";
        }
        return "at " + StoredText.name(address);
    }
}
