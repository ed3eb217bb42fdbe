package dev.toolgate.call;

import dev.toolgate.guard.path.PathUse;
import dev.toolgate.guard.shell.Inspection;

/** One value of a fact. */
public sealed interface FactValue {
    /** As an operator sees it. */
    String text();

    record Runs(Inspection.Command command) implements FactValue {
        @Override
        public String text() {
            return command.own().text();
        }

        // A record's own is slow until it is fully compiled.
        @Override
        public int hashCode() {
            return command.own().words().hashCode();
        }
    }

    /** The text is absolute where the working folder is known. */
    record Touches(PathUse path, String text) implements FactValue {
        @Override
        public int hashCode() {
            return path.hashCode();
        }
    }

    record Contacts(String text) implements FactValue {}

    /** Stands for whatever else the call may do. */
    record Unread(String why) implements FactValue {
        @Override
        public String text() {
            return PathUse.UNKNOWN;
        }
    }
}
