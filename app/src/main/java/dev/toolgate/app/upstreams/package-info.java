/** Model providers and their keys, with their pages and their routes in the admin API. All tenants share them. */
@NullMarked
package dev.toolgate.app.upstreams;

import org.jspecify.annotations.NullMarked;
