package dev.toolgate.wire.xml;

import dev.toolgate.call.Catalog;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What is known of tag names. */
final class Tags {
    private static final Set<String> TOOLS = Catalog.writtenAsXml(false);

    /** Those that every client has. Inside a tool that it lacks, a client goes on looking for calls. */
    private static final Set<String> COMMON_TOOLS = Catalog.writtenAsXml(true);

    /** Those that every client has, so that none looks for another param inside them. */
    private static final Set<String> COMMON_PARAMS = words("""
        command path content diff regex file_pattern recursive action url coordinate text server_name tool_name arguments uri
        question result""");

    /** A client that has one of these takes its text as it stands, whatever tags it seems to hold. */
    private static final Set<String> PARAMS = words("""
            command cwd requires_approval path target_file destination content diff patch input code_edit instructions regex file_pattern
            recursive action url coordinate text query server_name tool_name arguments uri question options follow_up result response
            context message mode todos search replace line prompt task_progress""");

    private static final Set<String> NO_TOOLS = words("""
            thinking think thought thoughts reasoning reflection analysis scratchpad answer output task feedback environment_details
            function_calls tool_calls tool_call tool_use
            a abbr address area article aside audio b base bdi bdo blockquote body br button canvas caption center cite code col colgroup
            data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 head
            header hgroup hr html i iframe img input ins kbd label legend li link main map mark math menu meta meter nav noscript object ol
            optgroup option p picture pre progress q rp rt ruby s samp script search section select slot small source span strong style
            sub summary sup svg table tbody td template textarea tfoot th thead time title tr track u ul var video wbr""");

    private Tags() {}

    static boolean isKnownTool(String name) {
        return TOOLS.contains(name);
    }

    static boolean isCommonTool(String name) {
        return COMMON_TOOLS.contains(name);
    }

    static boolean isCommonParam(String name) {
        return COMMON_PARAMS.contains(name);
    }

    static boolean isKnownParam(String name) {
        return PARAMS.contains(name);
    }

    static boolean isNoTool(String name) {
        return NO_TOOLS.contains(name.toLowerCase(Locale.ROOT));
    }

    static Pattern anyKnownTool() {
        return Pattern.compile("<(" + String.join("|", TOOLS) + ")>|<((?:\\w{1,16}:)?invoke)\\s");
    }

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+"));
    }
}
