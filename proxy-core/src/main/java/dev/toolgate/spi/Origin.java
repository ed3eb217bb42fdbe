package dev.toolgate.spi;

/** Where a recorded call was found. */
public enum Origin {
    /** A call for the client, or an MCP server, to run. */
    CALL,
    /** Inside the script of another call. */
    SCRIPT,
    /** Written as XML in the reply's text. */
    XML,
    /** Run by the provider before Toolgate saw it: recorded, not judged. */
    PROVIDER,
    /** No call, but a definition for which the request was rejected. */
    DEFINITION
}
