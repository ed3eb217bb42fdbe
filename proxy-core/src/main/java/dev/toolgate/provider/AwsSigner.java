package dev.toolgate.provider;

import dev.toolgate.transport.Outbound;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;

/** Signs requests for Bedrock with the credentials of AWS's default chain, which renews them itself. It may block. */
final class AwsSigner {
    private final AwsCredentialsProvider credentials = DefaultCredentialsProvider.builder()
            .asyncCredentialUpdateEnabled(true)
            .build();
    private final AwsV4HttpSigner signer = AwsV4HttpSigner.create();

    /** The headers to add. The signature covers the host, the target and the body. */
    Map<String, String> sign(Outbound request, String region) {
        URI address =
                URI.create(request.base().getScheme() + "://" + request.base().getRawAuthority() + request.target());
        AwsCredentials identity = resolve();
        SdkHttpRequest signed = signer.sign(signing -> signing.identity(identity)
                        .request(SdkHttpRequest.builder()
                                .uri(address)
                                .method(SdkHttpMethod.fromValue(request.method().toString()))
                                .build())
                        .payload(ContentStreamProvider.fromByteArrayUnsafe(request.body()))
                        .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "bedrock")
                        .putProperty(AwsV4HttpSigner.REGION_NAME, region))
                .request();
        Map<String, String> headers = new HashMap<>();
        signed.forEachHeader((name, values) -> headers.put(name, values.get(0)));
        return headers;
    }

    private AwsCredentials resolve() {
        try {
            return credentials.resolveCredentials();
        } catch (SdkClientException e) {
            // The chain first lists itself, and then what each of its places said.
            throw new IllegalStateException(
                    String.valueOf(e.getMessage())
                            .replaceFirst("(?s)^.*?\\]\\) : \\[", "")
                            .replaceAll("\\w+Provider(\\([^:]*\\))?: ", ""),
                    e);
        }
    }
}
