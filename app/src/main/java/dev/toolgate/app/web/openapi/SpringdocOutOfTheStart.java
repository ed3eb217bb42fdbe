package dev.toolgate.app.web.openapi;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;

/** Named in spring.factories. {@link Springdoc} starts the library when it is first needed. */
final class SpringdocOutOfTheStart implements AutoConfigurationImportFilter {
    @Override
    public boolean[] match(@Nullable String[] candidates, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[candidates.length];
        for (int i = 0; i < kept.length; i++)
            kept[i] = !String.valueOf(candidates[i]).startsWith("org.springdoc.");
        return kept;
    }
}
