package dev.toolgate.app.access;

import java.util.Set;
import org.springframework.stereotype.Component;
import org.thymeleaf.dialect.IPostProcessorDialect;
import org.thymeleaf.postprocessor.IPostProcessor;
import org.thymeleaf.postprocessor.PostProcessor;
import org.thymeleaf.templatemode.TemplateMode;

/** Has Thymeleaf pass every page through {@link OfferedControls}. */
@Component
class RoleDialect implements IPostProcessorDialect {
    @Override
    public String getName() {
        return "roles";
    }

    @Override
    public int getDialectPostProcessorPrecedence() {
        return 0;
    }

    @Override
    public Set<IPostProcessor> getPostProcessors() {
        return Set.of(new PostProcessor(TemplateMode.HTML, OfferedControls.class, 0));
    }
}
