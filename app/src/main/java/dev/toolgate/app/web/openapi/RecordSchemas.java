package dev.toolgate.app.web.openapi;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.Method;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.MultiValueMap;

/**
 * Describes records and enums as the app's own Jackson writes them. springdoc alone would miss the snake_case names,
 * the enums' lower case and what may be null, and would take nested records of one name for one.
 */
record RecordSchemas(ObjectMapper json) implements ModelConverter {
    @Override
    @SuppressWarnings("rawtypes") // the library's signature
    public @Nullable Schema resolve(
            AnnotatedType asked, ModelConverterContext context, Iterator<ModelConverter> chain) {
        JavaType type = json.constructType(asked.getType());
        if (type.isJavaLangObject() || type.isTypeOrSubTypeOf(JsonNode.class)) return new JsonSchema();
        if (type.isTypeOrSubTypeOf(MultiValueMap.class)) return typed("object");
        if (type.isEnumType()) return choices(type.getRawClass());
        if (!type.isRecordType()) return chain.hasNext() ? chain.next().resolve(asked, context, chain) : null;
        String name = name(type.getRawClass());
        if (!context.getDefinedModels().containsKey(name)) {
            Schema<Object> object = typed("object");
            context.defineModel(name, object);
            addProperties(object, type, context);
        }
        return new JsonSchema().$ref("#/components/schemas/" + name);
    }

    private Schema<Object> choices(Class<?> kind) {
        Schema<Object> text = typed("string");
        for (Object choice : kind.getEnumConstants())
            text.addEnumItemObject(json.valueToTree(choice).asText());
        return text;
    }

    private void addProperties(Schema<Object> object, JavaType type, ModelConverterContext context) {
        for (BeanPropertyDefinition property :
                json.getSerializationConfig().introspect(type).findProperties()) {
            AnnotatedMember getter = property.getAccessor();
            if (getter == null) continue;
            if (getter.hasAnnotation(JsonUnwrapped.class)) {
                addProperties(object, getter.getType(), context);
                continue;
            }
            Schema<?> value = context.resolve(new AnnotatedType(getter.getType()).resolveAsRef(true));
            if (getter.getMember() instanceof Method method
                    && method.getAnnotatedReturnType().isAnnotationPresent(Nullable.class)) {
                object.addProperty(
                        property.getName(), new JsonSchema().addAnyOfItem(value).addAnyOfItem(typed("null")));
            } else {
                object.addProperty(property.getName(), value);
                object.addRequiredItem(property.getName());
            }
        }
    }

    private static Schema<Object> typed(String type) {
        Schema<Object> schema = new JsonSchema();
        schema.addType(type);
        return schema;
    }

    private static String name(Class<?> record) {
        Class<?> outer = record.getEnclosingClass();
        return (outer == null ? "" : name(outer).replaceFirst("Api$", "")) + record.getSimpleName();
    }
}
