package dev.toolgate.app.web.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class OpenApiApi {
    private final ApplicationContext app;
    private @Nullable JsonNode description;

    OpenApiApi(ApplicationContext app) {
        this.app = app;
    }

    @GetMapping("/api/openapi.json")
    synchronized JsonNode describe(HttpServletRequest request) throws IOException {
        if (description == null) description = RouteDescriptions.layOver(Springdoc.read(app, request));
        return description;
    }
}
