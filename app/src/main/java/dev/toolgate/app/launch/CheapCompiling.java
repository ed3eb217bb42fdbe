package dev.toolgate.app.launch;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds HotSpot's optimising compiler back during a start, when it would fill a core with code that never runs again.
 * A jar cannot carry JVM flags, so this uses compiler directives, and takes them back before the proxy gets traffic.
 * An excluded method stays excluded, so only packages that the proxy never calls are.
 */
public final class CheapCompiling {
    private static final Logger LOG = LoggerFactory.getLogger(CheapCompiling.class);
    private static final String DIRECTIVES = """
            [{match: ["org/springframework/*.*", "org/hibernate/*.*", "jdk/internal/org/objectweb/*.*"],
              c2: {Exclude: true}}]
            """;

    private CheapCompiling() {}

    /** Runs the work on any JVM, whether or not it takes the directives. */
    public static void during(Runnable work) {
        boolean directed = addDirectives();
        try {
            work.run();
        } finally {
            if (directed) command("compilerDirectivesClear");
            // Gives back what the compilers took for the start.
            command("systemTrimNativeHeap");
        }
    }

    private static boolean addDirectives() {
        try {
            Path file = Files.createTempFile("toolgate-compiler", ".json");
            try {
                Files.writeString(file, DIRECTIVES);
                return command("compilerDirectivesAdd", "\"" + file + "\"").contains("added");
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            LOG.debug("Cannot write the compiler directives", e);
            return false;
        }
    }

    /** Returns what {@code jcmd} would print, or nothing if this JVM has no such command. */
    static String command(String name, String... arguments) {
        boolean bare = arguments.length == 0;
        try {
            return String.valueOf(ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            name,
                            bare ? new Object[0] : new Object[] {arguments},
                            bare ? new String[0] : new String[] {String[].class.getName()}));
        } catch (JMException | JMRuntimeException e) {
            LOG.debug("This JVM refused {}", name, e);
            return "";
        }
    }
}
