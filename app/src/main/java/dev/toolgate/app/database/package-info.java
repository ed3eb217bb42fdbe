/** Finds or runs PostgreSQL, and opens the connection pool. The schema is Flyway's, in db/migrations. */
@NullMarked
package dev.toolgate.app.database;

import org.jspecify.annotations.NullMarked;
