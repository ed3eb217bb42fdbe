/**
 * Parses source text with tree-sitter into plain Java trees. Nothing outside this package touches the native
 * library.
 */
@NullMarked
package dev.toolgate.syntax;

import org.jspecify.annotations.NullMarked;
