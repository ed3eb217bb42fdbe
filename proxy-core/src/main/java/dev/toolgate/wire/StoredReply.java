package dev.toolgate.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Hears, from a reply's reader, what the provider now keeps. */
public interface StoredReply {
    /** The provider has given an attempt this id, in a conversation or "". A later attempt takes an earlier one's place. */
    void began(String id, String conversation);

    /** The client will not answer this call, so whatever goes on from the reply must start with this result. */
    void owes(String call, ObjectNode result);

    /** The reply is over. Unless it has failed, the provider has taken the request in for good. */
    void ended(boolean failed);
}
