package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the SQL, and the Redis and MongoDB commands, that a client is given as arguments or input. */
final class DataLanguages {
    private static final String SQL_CLIENTS =
            "psql pgcli mysql mariadb mycli sqlite3 sqlite litecli duckdb sqlcmd sqlplus usql clickhouse clickhouse-client cockroach cqlsh snowsql trino bq turso wrangler supabase prisma pscale dolt heroku";
    private static final Pattern NOT_CODE =
            Pattern.compile("'[^']*+'|\"[^\"]*+\"|--[^\\n]*+|/\\*(?:[^*]++|\\*(?!/))*+(?:\\*/)?");
    private static final Pattern LOSES = Pattern.compile(
            "(?i)(?:^|[;(\\n)]|\\b(?:begin|then|analyze)\\s)\\s{0,80}+(?:(drop\\s++\\w|truncate\\s++[\\w`\\[_\uE000-\uE00F]|delete\\s++(?:\\w++\\s++)?from\\b)"
                    + "|alter\\s++table\\b[^;]{0,400}?\\b(drop\\s++(?!constraint|default|not|index|key|foreign|primary|check)|delete\\s++where)"
                    + "|(update\\s++[^\\s;]++\\s++set\\b)(?![^;]{0,20000}\\bwhere\\b))");
    private static final Pattern LEADING_OPTION = Pattern.compile("^(?:--[\\w-]++=|-[ceQq](?=\\w++\\s))");
    private static final Pattern MONGO = Pattern.compile("\\.\\s*+(?:dropDatabase|drop|deleteMany|remove)\\s*+\\(");
    private static final Pattern REDIS = Pattern.compile("(?im)^[ \\t]*+flush(?:all|db)\\b");

    private DataLanguages() {}

    static void judge(ProgramRun call, ShellFindings findings) {
        if (call.isAny(SQL_CLIENTS) && !call.args().contains(":memory:")) {
            for (String arg : call.args()) sql(LEADING_OPTION.matcher(arg).replaceFirst(""), findings);
            sql(call.stdin(), findings);
        } else if (call.isAny("mongosh mongo")) {
            if (MONGO.matcher(String.join(" ", call.args()) + call.stdin()).find())
                findings.danger(CommandKind.DATABASE, call.name() + " drops or empties a collection or a database");
        } else if (call.isAny("redis-cli valkey-cli keydb-cli")) {
            boolean many = call.args().stream().anyMatch(arg -> Regex.matches(arg, "(?i)del|unlink"))
                    && call.args().stream().anyMatch(arg -> arg.contains(Placeholders.COMPUTED));
            if (many || REDIS.matcher(call.stdin()).find())
                findings.danger(CommandKind.DATABASE, call.name() + " deletes many keys at once");
        }
    }

    /** Strings and comments are left out, so that a search for the word "delete" is none. */
    static void sql(String text, ShellFindings findings) {
        findings.spend(8L * text.length());
        Matcher found = LOSES.matcher(
                NOT_CODE.matcher(text).replaceAll(part -> Regex.matches(part.group(), "(?s)['\"].*") ? "_" : " "));
        if (found.find())
            findings.danger(
                    CommandKind.DATABASE,
                    found.group(3) != null
                            ? "the SQL changes every row of a table"
                            : "the SQL drops, truncates or deletes data");
    }
}
