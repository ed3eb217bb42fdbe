package dev.toolgate.app;

import dev.toolgate.app.database.Database;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.launch.ListenAddress;
import java.util.Map;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.boot.LazyInitializationExcludeFilter;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.SpringProperties;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.data.repository.Repository;
import org.springframework.stereotype.Controller;

/**
 * The Spring application: storage, the dashboard and the admin API. The build works out its beans ahead of time, which
 * spares each start that search. So no bean may depend for its existence on a flag or on the environment.
 */
@SpringBootApplication(proxyBeanMethods = false)
// These need no entities, so they are made while Hibernate starts.
@DependsOn({
    "sessionRepository",
    "requestMappingHandlerAdapter",
    "requestMappingHandlerMapping",
    "springSecurityFilterChain"
})
public final class AdminSide {
    /** Spring Data's lazy mode, of which this part is lost where beans are worked out ahead of time. */
    private static final class LazyRepositories extends ContextAnnotationAutowireCandidateResolver {
        @Override
        protected boolean isLazy(DependencyDescriptor wanted) {
            return Repository.class.isAssignableFrom(wanted.getDependencyType()) || super.isLazy(wanted);
        }
    }

    AdminSide() {}

    /** For the build alone, which stops it before any bean is made. */
    public static void main(String[] args) {
        application(Map.of()).run();
    }

    /** @param parts what the node has made already, by name */
    static ConfigurableApplicationContext start(ListenAddress address, Map<String, Object> parts) {
        SpringProperties.setFlag(AotDetector.AOT_ENABLED);
        SpringApplication application =
                application(Map.of("server.address", address.host(), "server.port", address.port()));
        application.addInitializers((GenericApplicationContext context) -> {
            parts.forEach(context.getBeanFactory()::registerSingleton);
            context.getDefaultListableBeanFactory().setAutowireCandidateResolver(new LazyRepositories());
        });
        try {
            return application.run();
        } catch (RuntimeException e) {
            throw address.explain(e);
        }
    }

    private static SpringApplication application(Map<String, Object> flags) {
        StandardEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("flags", flags));
        // Not the working folder's, which may hold another Spring project.
        environment
                .getPropertySources()
                .addFirst(new MapPropertySource(
                        "file", Map.of("spring.config.location", "classpath:/application.properties")));
        SpringApplication application = new SpringApplication(AdminSide.class);
        application.setMainApplicationClass(AdminSide.class);
        application.setEnvironment(environment);
        return application;
    }

    @Bean
    static DatabasePool dataSource(Database database) {
        return database.openPool();
    }

    /** Toolgate's services start their jobs as they are made. Controllers and Spring's own beans wait for their first use. */
    @Bean
    static LazyInitializationExcludeFilter eager() {
        return (name, definition, type) -> type.getName().startsWith("dev.toolgate.")
                && !type.isInterface()
                && !AnnotatedElementUtils.hasAnnotation(type, Controller.class);
    }
}
