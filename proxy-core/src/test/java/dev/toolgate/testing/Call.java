package dev.toolgate.testing;

import dev.toolgate.json.Json;

/** A scripted model's call: the tool's name, and its arguments as JSON text. */
public record Call(String name, String arguments) {
    public static Call bash(String command) {
        return new Call("bash", Json.object().put("command", command).toString());
    }
}
