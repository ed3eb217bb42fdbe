package dev.toolgate.mcp;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import io.undertow.util.HttpString;
import javax.crypto.Mac;
import dev.toolgate.event.McpStore;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;
import javax.crypto.spec.SecretKeySpec;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Binds a server's session to the agent that opened it, by signing its id. Nothing is kept, so it holds on every node. */
record Sessions(McpStore store, String server, String owner) {
    static final HttpString HEADER = new HttpString("Mcp-Session-Id");

    String signed(String id) {
        return id + "." + signature(id);
    }

    /** The server's own id; null if this agent was never given that session. */
    @Nullable
    String opened(String signed) {
        String id = signed.substring(0, Math.max(0, signed.lastIndexOf('.')));
        return MessageDigest.isEqual(signed(id).getBytes(UTF_8), signed.getBytes(UTF_8)) ? id : null;
    }

    private String signature(String id) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(store.sessionKey(), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal(String.join("\n", server, owner, id).getBytes(UTF_8)), 0, 16);
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JDK has HmacSHA256", e);
        }
    }
}
