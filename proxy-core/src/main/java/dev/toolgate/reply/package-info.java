/** Holding, releasing and rewriting a model's reply, and asking the model again. */
@NullMarked
package dev.toolgate.reply;

import org.jspecify.annotations.NullMarked;
