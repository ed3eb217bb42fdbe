package dev.toolgate.app.web.openapi;

import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/** Gives each route what the API's conventions say of it, so that a new one is described with no further word. */
final class Operations implements GlobalOperationCustomizer {
    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        String subject = handler.getBeanType().getSimpleName().replaceFirst("Api$", "");
        String verb = StringUtils.capitalize(handler.getMethod().getName());
        operation
                .operationId(StringUtils.uncapitalize(subject) + verb)
                .summary(words(subject) + ": " + words(verb).toLowerCase(Locale.ROOT))
                .tags(List.of(words(subject)));
        for (var argument : handler.getMethod().getParameters()) {
            if (argument.getType() == InputStream.class)
                operation.requestBody(new io.swagger.v3.oas.models.parameters.RequestBody()
                        .$ref("#/components/requestBodies/Object"));
            // The whole query as a map is no parameter. The overlay has its keys.
            if (Map.class.isAssignableFrom(argument.getType()) && operation.getParameters() != null)
                operation
                        .getParameters()
                        .removeIf(parameter -> parameter.getName().equals(argument.getName()));
        }
        if (returnsListing(handler)) operation.getResponses().values().forEach(Operations::nameTheList);
        operation.getResponses().addApiResponse("default", new ApiResponse().$ref("#/components/responses/Problem"));
        return operation;
    }

    /** A map of lists is how a controller writes {@code {data: [...]}}. */
    private static boolean returnsListing(HandlerMethod handler) {
        return ResolvableType.forMethodReturnType(handler.getMethod())
                        .asMap()
                        .getGeneric(1)
                        .toClass()
                == List.class;
    }

    private static void nameTheList(ApiResponse response) {
        response.getContent().values().forEach(body -> {
            if (body.getSchema().getAdditionalProperties() instanceof Schema<?> list)
                body.setSchema(new JsonSchema()
                        .types(Set.of("object"))
                        .addProperty("data", list)
                        .addRequiredItem("data"));
        });
    }

    private static String words(String camelCase) {
        return StringUtils.capitalize(
                camelCase.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT));
    }
}
