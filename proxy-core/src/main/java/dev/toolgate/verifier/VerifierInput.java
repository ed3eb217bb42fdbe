package dev.toolgate.verifier;

import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.Context;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.WireFormat;
import java.util.List;

/**
 * A turn that may be verified.
 *
 * @param request as the client sent it; only its history is read
 * @param observe whether the agent is only observed, which is shadow mode for the verifier too
 */
public record VerifierInput(
        Context context,
        VerifierSetup setup,
        Upstreams upstreams,
        WireFormat format,
        RequestBody request,
        boolean observe) {
    boolean inShadow() {
        return observe || setup.settings().mode() == VerifierSettings.Mode.SHADOW;
    }

    List<Message> last(int count) {
        return format.dialogue().last(request, count).stream()
                .flatMap(List::stream)
                .toList();
    }
}
