package dev.toolgate.app.upstreams;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.UpstreamFormat;
import dev.toolgate.server.UpstreamTrial;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/upstreams")
class UpstreamApi {
    /** @param headers the names of the stored ones */
    record Shown(JsonNode upstream, StoredUpstream.Key key, List<String> headers) {
        static Shown of(StoredUpstream stored) {
            return new Shown(UpstreamFormat.write(stored.settings()), stored.key(), stored.headers());
        }
    }

    record Saved(JsonNode upstream, StoredUpstream.Key key, List<String> headers, List<String> warnings) {}

    private final UpstreamService upstreams;

    UpstreamApi(UpstreamService upstreams) {
        this.upstreams = upstreams;
    }

    @GetMapping
    Map<String, List<Shown>> list() {
        return Map.of("data", upstreams.list().stream().map(Shown::of).toList());
    }

    @GetMapping("/{name}")
    Shown get(@PathVariable String name) {
        return Shown.of(upstreams.get(name));
    }

    @PostMapping
    Saved save(InputStream body, Principal actor) throws IOException {
        var saved = upstreams.save(actor.getName(), UpstreamFormat.parse(Documents.bytesOf(body)));
        return new Saved(
                UpstreamFormat.write(saved.value().settings()),
                saved.value().key(),
                saved.value().headers(),
                saved.warnings());
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable String name, Principal actor) {
        upstreams.delete(actor.getName(), name);
    }

    @PostMapping("/{name}/test")
    UpstreamTrial test(@PathVariable String name) {
        return upstreams.tryOut(name);
    }
}
