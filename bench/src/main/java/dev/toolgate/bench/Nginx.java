package dev.toolgate.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** nginx as a provider that costs next to nothing, and as a plain relay in front of it. */
final class Nginx {
    /** The provider picks its reply by the request's key, which is the one thing that every gateway passes on. */
    enum Reply {
        WHOLE("application/json", List.of(Workload.wholeReply(Workload.ALLOWED))),
        STREAMED("text/event-stream", Workload.streamedReply(Workload.ALLOWED)),
        DENIED("application/json", List.of(Workload.wholeReply(Workload.DENIED)));

        private final String type;
        final String body;

        Reply(String type, List<String> parts) {
            this.type = type;
            this.body = String.join("", parts);
        }

        Target askedOf(Target target) {
            return target.with("Authorization", "Bearer " + name());
        }
    }

    record Listeners(String plain, String tls) {}

    private final String program = Scratch.program("nginx");
    private final Scratch scratch;

    Nginx(Scratch scratch) throws IOException {
        this.scratch = scratch;
    }

    /** Gives its URL. Port 0 means any free one. */
    String provider(int port) throws IOException, InterruptedException {
        StringBuilder server = new StringBuilder();
        for (Reply reply : Reply.values()) {
            server.append("""
                    if ($http_authorization = 'Bearer %1$s') { rewrite ^ /%1$s last; }
                    location = /%1$s { default_type %2$s; return 200 '%3$s'; }
                    """.formatted(reply, reply.type, reply.body.replace("\\", "\\\\")));
        }
        return start("provider", port, "", server.toString());
    }

    /** A provider that answers each request with one of these streams, at random. */
    Listeners providerOf(List<String> streams, SelfSigned tls) throws IOException, InterruptedException {
        StringBuilder shares = new StringBuilder();
        int tlsPort = free(0);
        StringBuilder server = new StringBuilder("""
                listen 127.0.0.1:%d ssl; ssl_certificate %s; ssl_certificate_key %s;
                default_type text/event-stream;
                rewrite ^ /$reply;
                """.formatted(tlsPort, tls.certificate, tls.key));
        for (int i = 0; i < streams.size(); i++) {
            shares.append(i == streams.size() - 1 ? "*" : 100 / streams.size() + "%")
                    .append(' ')
                    .append(i)
                    .append(';');
            // nginx has no escape for a dollar sign, and JSON has.
            String text = streams.get(i)
                    .replace("$", "\\u%04x".formatted((int) '$'))
                    .replace("\\", "\\\\")
                    .replace("'", "\\'")
                    .replace(AgentTraffic.FRESH, "${request_id}");
            server.append("location = /%d { return 200 '%s'; }%n".formatted(i, text));
        }
        return new Listeners(
                start("provider", 0, "split_clients $request_id $reply { " + shares + " }", server.toString()),
                "https://127.0.0.1:" + tlsPort);
    }

    String relay(String provider) throws IOException, InterruptedException {
        URI address = URI.create(provider);
        return start(
                "relay-" + address.getPort(),
                0,
                "upstream provider { server %s; keepalive 128; keepalive_requests 1000000000; }"
                        .formatted(address.getAuthority()),
                "location / { proxy_pass %s://provider; proxy_http_version 1.1; proxy_set_header Connection ''; }"
                        .formatted(address.getScheme()));
    }

    private static int free(int wanted) throws IOException {
        try (var probe = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    private String start(String name, int wanted, String http, String server) throws IOException, InterruptedException {
        int port = free(wanted);
        Path config = Files.writeString(scratch.file(name + ".conf"), """
                daemon off;
                pid %s.pid;
                worker_processes auto;
                events { worker_connections 1024; }
                http {
                  access_log off;
                  keepalive_requests 1000000000;
                  # Large enough that no request goes through a file.
                  client_body_buffer_size 1m;
                  client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; scgi_temp_path temp; uwsgi_temp_path temp;
                  %s
                  server { listen 127.0.0.1:%d; %s }
                }
                """.formatted(name, http, port, server));
        Path log = scratch.file(name + ".log");
        Process process = scratch.start(
                new ProcessBuilder(
                        program, "-p", scratch.file("").toString(), "-e", log.toString(), "-c", config.toString()),
                log);
        // It writes the file once it listens.
        while (!Files.exists(scratch.file(name + ".pid"))) {
            if (process.waitFor(50, TimeUnit.MILLISECONDS))
                throw new IOException("nginx did not start:\n" + Files.readString(log));
        }
        return "http://127.0.0.1:" + port;
    }
}
