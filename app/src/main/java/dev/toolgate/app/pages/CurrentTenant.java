package dev.toolgate.app.pages;

import dev.toolgate.snapshot.Tenant;
import org.springframework.stereotype.Component;

/** The tenant whose policies and calls the pages show. */
@Component
public class CurrentTenant {
    public String name() {
        return Tenant.DEFAULT;
    }
}
