package dev.toolgate.bench;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Where requests are sent, and with which headers. */
record Target(String name, String url, String path, Map<String, String> headers) {
    static {
        // Otherwise each stream that has ended leaves its connection open, which would pass for a leak.
        System.setProperty("jdk.httpclient.connectionPoolSize", "8");
    }

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    Target(String name, String url) {
        this(name, url, Workload.PATH, Map.of("Content-Type", "application/json"));
    }

    Target with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Target(name, url, path, more);
    }

    Target at(String other) {
        return new Target(name, url, other, headers);
    }

    /** Any status but 200 fails the run. */
    <T> HttpResponse<T> send(String body, HttpResponse.BodyHandler<T> reader) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Duration.ofSeconds(60))
                .POST(HttpRequest.BodyPublishers.ofString(body));
        headers.forEach(request::header);
        HttpResponse<T> reply;
        try {
            reply = HTTP.send(request.build(), reader);
        } catch (IOException e) {
            throw new IOException(name + " gave no reply at " + url + ": " + e, e);
        }
        if (reply.statusCode() != 200)
            throw new IOException(name + " answered " + reply.statusCode() + ": " + reply.body());
        return reply;
    }

    HttpResponse<String> send(String body) throws IOException, InterruptedException {
        return send(body, HttpResponse.BodyHandlers.ofString());
    }
}
