package dev.toolgate.app.web.openapi;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springdoc.core.configuration.SpringDocConfiguration;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springdoc.core.service.OpenAPIService;
import org.springdoc.webmvc.api.OpenApiWebMvcResource;
import org.springdoc.webmvc.core.configuration.SpringDocWebMvcConfiguration;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindingPostProcessor;
import org.springframework.boot.web.servlet.context.AnnotationConfigServletWebApplicationContext;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.bind.annotation.RestController;

/** Runs springdoc once, in a context of its own, over the app's REST controllers. Pages are not among those. */
final class Springdoc {
    private static final List<String> BORROWED_BEANS = List.of("requestMappingHandlerMapping", "mvcConversionService");

    private Springdoc() {}

    static ObjectNode read(ApplicationContext app, HttpServletRequest request) throws IOException {
        ObjectMapper json = app.getBean(ObjectMapper.class);
        try (var context = new AnnotationConfigServletWebApplicationContext()) {
            context.setServletContext(request.getServletContext());
            context.getEnvironment()
                    .getPropertySources()
                    .addFirst(new MapPropertySource(
                            "springdoc",
                            Map.of(
                                    "springdoc.default-produces-media-type", "application/json",
                                    "springdoc.override-with-generic-response", false,
                                    "springdoc.writer-with-order-by-keys", true)));
            ConfigurationPropertiesBindingPostProcessor.register(context);
            for (String name : BORROWED_BEANS) context.getBeanFactory().registerSingleton(name, app.getBean(name));
            context.getBeanFactory().registerSingleton("operations", new Operations());
            context.getBeanFactory().registerSingleton("shapes", new RecordSchemas(json));
            context.register(
                    SpringDocConfiguration.class, SpringDocConfigProperties.class, SpringDocWebMvcConfiguration.class);
            context.refresh();
            context.getBean(OpenAPIService.class).addMappings(app.getBeansWithAnnotation(RestController.class));
            return (ObjectNode) json.readTree(
                    context.getBean(OpenApiWebMvcResource.class).openapiJson(request, "", Locale.ENGLISH));
        }
    }
}
