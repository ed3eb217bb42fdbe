package dev.toolgate.wire;

/**
 * How a request leans on what its provider keeps. An id is empty where it names none.
 *
 * @param stored whether the provider will keep the reply
 * @param previous the stored reply that it goes on from
 * @param conversation the provider's own conversation that it adds to
 */
public record Continuation(boolean stored, String previous, String conversation) {
    public static final Continuation NONE = new Continuation(false, "", "");
}
