package dev.toolgate.app.cli;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A document that the command line names. What is said of it reads {@code file:line: cause}, as editors and CI expect. */
record DocumentFile(Path path, Terminal terminal) {
    /** How the admin API words a warning that has a line. */
    private static final Pattern PLACED = Pattern.compile("line (\\d{1,9})[,:] (.*)", Pattern.DOTALL);

    String name() {
        return isStandardInput() ? "<stdin>" : path.toString();
    }

    /** Throws {@link InvalidDocumentException} if there is nothing to read. */
    byte[] bytes() {
        if (Files.isDirectory(path) && !isStandardInput())
            throw new InvalidDocumentException(0, "", "this is a folder: name the files in it");
        try (InputStream in = isStandardInput() ? terminal.in() : Files.newInputStream(path)) {
            return Documents.bytesOf(in);
        } catch (NoSuchFileException e) {
            throw new InvalidDocumentException(0, "", "there is no such file");
        } catch (IOException e) {
            throw new InvalidDocumentException(
                    0,
                    "",
                    "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()));
        }
    }

    void fault(Fault fault) {
        tell(fault.line(), fault.path().isEmpty() ? fault.cause() : fault.path() + ": " + fault.cause());
    }

    void warn(String warning) {
        Matcher placed = PLACED.matcher(warning);
        if (placed.matches()) tell(Integer.parseInt(placed.group(1)), "warning: " + placed.group(2));
        else tell(0, "warning: " + warning);
    }

    private void tell(int line, String text) {
        terminal.complain(name() + (line == 0 ? "" : ":" + line) + ": " + text);
    }

    private boolean isStandardInput() {
        return path.toString().equals("-");
    }
}
