package dev.toolgate.app.launch;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.Socket;

/**
 * Where a listener is to open.
 *
 * @param port 0 for any free one
 * @param portFlag the flag that moves it
 */
public record ListenAddress(String host, int port, String portFlag) {
    /** Fails early, before seconds are spent on the rest of the start. Binds without listening. */
    public void requireFree() {
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) throw new StartFailure("Cannot listen on '" + host + "': no such host.");
        try (Socket probe = new Socket()) {
            probe.setReuseAddress(true);
            probe.bind(address);
        } catch (IOException e) {
            throw refused(e);
        }
    }

    /** The start failure or refused bind among the causes of a failure to open this listener; else the failure itself. */
    public RuntimeException explain(RuntimeException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof StartFailure known) return known;
            if (cause instanceof BindException bind) return refused(bind);
        }
        return failure;
    }

    /** The address for a client on this machine, given the port that was opened. */
    public String url(boolean tls, int openPort) {
        String name = host.equals("0.0.0.0") || host.equals("::") ? "127.0.0.1" : host;
        return (tls ? "https://" : "http://") + (name.contains(":") && !name.startsWith("[") ? "[" + name + "]" : name)
                + ":" + openPort;
    }

    private StartFailure refused(IOException cause) {
        String reason = String.valueOf(cause.getMessage());
        return new StartFailure(
                reason.contains("in use")
                        ? "Port " + port + " on " + host + " is already in use. Choose another with " + portFlag + "."
                        : "Cannot listen on " + host + ", port " + port + ": " + reason + ".",
                cause);
    }
}
