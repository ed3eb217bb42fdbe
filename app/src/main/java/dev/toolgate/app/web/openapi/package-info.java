/** The OpenAPI description of the admin API, read from its controllers and completed by routes.yaml. */
@NullMarked
package dev.toolgate.app.web.openapi;

import org.jspecify.annotations.NullMarked;
