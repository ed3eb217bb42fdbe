package dev.toolgate.app.agents;

import java.util.UUID;

/** A new key. Only its hash is stored, so this is the one chance to show it. */
record IssuedKey(StoredAgent agent, UUID id, String secret) {
    @Override
    public String toString() {
        return "key " + id;
    }
}
