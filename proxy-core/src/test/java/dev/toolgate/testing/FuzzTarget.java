package dev.toolgate.testing;

import java.io.IOException;
import java.util.List;

/** Something to fuzz. It needs a public constructor without parameters, since it is made again in the fuzzer's JVM. */
public interface FuzzTarget {
    List<byte[]> seeds() throws IOException;

    /** Throws if the product misbehaves on this input. */
    void check(byte[] input) throws IOException;
}
