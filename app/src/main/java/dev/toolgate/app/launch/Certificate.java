package dev.toolgate.app.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/** What both listeners present, from the files of {@code --tls-cert} and {@code --tls-key}. */
public record Certificate(SslBundle bundle) {
    private static final Logger LOG = LoggerFactory.getLogger(Certificate.class);
    private static final int MAX_BYTES = 1 << 20;

    /** Throws {@link StartFailure}. */
    static Certificate read(Path chainFile, Path keyFile) {
        List<X509Certificate> chain =
                parse("--tls-cert", chainFile, PemContent::getCertificates, "certificate in PEM form");
        PrivateKey key =
                parse("--tls-key", keyFile, PemContent::getPrivateKey, "private key in PEM form without a passphrase");
        if (!belongTogether(chain.get(0), key)) {
            throw new StartFailure("The key in " + keyFile + " does not match the first certificate in " + chainFile
                    + ". The server's own certificate comes first, then its chain.");
        }
        Instant end = chain.get(0).getNotAfter().toInstant();
        if (end.isBefore(Instant.now()))
            LOG.warn("The certificate in {} expired at {}, so clients will refuse it.", chainFile, end);
        return new Certificate(SslBundle.of(new PemSslStoreBundle(PemSslStore.of(chain, key), null)));
    }

    private static <T> T parse(String flag, Path file, Function<PemContent, T> part, String expected) {
        String named = "The file of " + flag + ", " + file + ", ";
        try (InputStream in = Files.newInputStream(file)) {
            return part.apply(PemContent.of(new String(in.readNBytes(MAX_BYTES), ISO_8859_1)));
        } catch (NoSuchFileException e) {
            throw new StartFailure(named + "does not exist.", e);
        } catch (AccessDeniedException e) {
            throw new StartFailure(named + "cannot be read: permission denied.", e);
        } catch (IOException e) {
            throw new StartFailure(named + "cannot be read: " + e.getMessage() + ".", e);
        } catch (IllegalStateException | IllegalArgumentException e) {
            throw new StartFailure(named + "holds no " + expected + ".", e);
        }
    }

    /** Otherwise the listeners would open, and fail each handshake. */
    private static boolean belongTogether(X509Certificate certificate, PrivateKey key) {
        try {
            Signature signature = Signature.getInstance(
                    switch (key.getAlgorithm()) {
                        case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
                        case "EC" -> "SHA256withECDSA";
                        default -> key.getAlgorithm();
                    });
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(signed);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }
}
