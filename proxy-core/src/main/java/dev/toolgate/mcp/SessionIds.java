package dev.toolgate.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.spi.McpStore;
import io.undertow.util.HttpString;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Binds a server's session to the agent that opened it, by signing its id. Nothing is kept, so it holds on every node. */
record SessionIds(McpStore store, String server, String owner) {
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
            return HexFormat.of()
                    .formatHex(mac.doFinal(String.join("\n", server, owner, id).getBytes(UTF_8)), 0, 16);
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JDK has HmacSHA256", e);
        }
    }
}
