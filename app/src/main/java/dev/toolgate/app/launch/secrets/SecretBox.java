package dev.toolgate.app.launch.secrets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.json.Json;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Component;

/** AES-GCM under a key that the database never sees: TOOLGATE_SECRET_KEY, or else one kept in the data folder. */
@Component
public class SecretBox {
    public static final String VARIABLE = "TOOLGATE_SECRET_KEY";
    public static final String FILE = "secret-key";

    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final SecureRandom random = new SecureRandom();
    private final SecretKey key;

    @Autowired
    public SecretBox(Options options, DataFolder folder) {
        this(Objects.requireNonNullElseGet(options.variable(VARIABLE), () -> folder.secret(FILE)));
    }

    public SecretBox(String secret) {
        this.key = new SecretKeySpec(HexFormat.of().parseHex(Fingerprint.of(secret.getBytes(UTF_8))), "AES");
    }

    /** The result opens only for the same {@code purpose}, so that it is of no use copied to another row. */
    public byte[] seal(String secret, String purpose) {
        byte[] nonce = new byte[NONCE_BYTES];
        random.nextBytes(nonce);
        try {
            byte[] sealed = cipher(Cipher.ENCRYPT_MODE, nonce, purpose).doFinal(secret.getBytes(UTF_8));
            return ByteBuffer.allocate(NONCE_BYTES + sealed.length)
                    .put(nonce)
                    .put(sealed)
                    .array();
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JDK has AES-GCM", e);
        }
    }

    /** Null if it was sealed under another key or for another purpose, or has been altered. */
    public @Nullable String open(byte[] sealed, String purpose) {
        if (sealed.length < NONCE_BYTES + TAG_BITS / 8) return null;
        try {
            return new String(
                    cipher(Cipher.DECRYPT_MODE, sealed, purpose)
                            .doFinal(sealed, NONCE_BYTES, sealed.length - NONCE_BYTES),
                    UTF_8);
        } catch (GeneralSecurityException e) {
            return null;
        }
    }

    /** Null for no headers. */
    public byte @Nullable [] sealHeaders(Map<String, String> headers, String purpose) {
        ObjectNode json = Json.object();
        headers.forEach(json::put);
        return headers.isEmpty() ? null : seal(json.toString(), purpose);
    }

    /** Null where {@link #open} would give null. */
    public @Nullable Map<String, String> openHeaders(byte @Nullable [] sealed, String purpose) {
        String opened = sealed == null ? "{}" : open(sealed, purpose);
        return opened == null
                ? null
                : requireNonNull(Json.tryRead(opened))
                        .propertyStream()
                        .collect(Collectors.toUnmodifiableMap(
                                Map.Entry::getKey, header -> header.getValue().asText()));
    }

    /** Tells this key from another, and gives away no more of it than a sealed secret does. */
    public int keyMark() {
        return Fingerprint.of(key.getEncoded()).hashCode();
    }

    private Cipher cipher(int mode, byte[] startsWithNonce, String purpose) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, startsWithNonce, 0, NONCE_BYTES));
        cipher.updateAAD(purpose.getBytes(UTF_8));
        return cipher;
    }
}
