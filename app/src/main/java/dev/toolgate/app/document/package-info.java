/**
 * The configuration document: bytes to text, text to a tree with lines, the tree to records, and back. Plain Java,
 * with no Spring and no database.
 */
@NullMarked
package dev.toolgate.app.document;

import org.jspecify.annotations.NullMarked;
