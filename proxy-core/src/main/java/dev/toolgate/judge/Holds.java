package dev.toolgate.judge;

import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.ApprovalStore.End;
import dev.toolgate.spi.ApprovalStore.Ending;
import dev.toolgate.spi.ApprovalStore.Hold;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The calls of one request that went to an operator, from the asking until they are passed on or given up. */
public final class Holds {
    private final ApprovalStore store;
    private final Executor client;
    private final List<Hold> undelivered = new ArrayList<>(0);
    private boolean abandoned;
    private boolean asked;

    Holds(ApprovalStore store, Executor client) {
        this.store = store;
        this.client = client;
    }

    synchronized CompletableFuture<Ending> ask(Hold hold) {
        if (abandoned) return CompletableFuture.completedFuture(Ending.undecided(End.WITHDRAWN));
        asked = true;
        undelivered.add(hold);
        return store.hold(hold).thenApplyAsync(this::heard, client);
    }

    /** Whether any call has gone to an operator. */
    public synchronized boolean hasAsked() {
        return asked;
    }

    private synchronized Ending heard(Ending ending) {
        return abandoned && ending.end() == End.APPROVED ? Ending.undecided(End.WITHDRAWN) : ending;
    }

    /** The calls decided so far are about to be passed on, which spends their approvals. False if it is too late. */
    public synchronized boolean deliver() {
        undelivered.clear();
        return !abandoned;
    }

    /** Nothing more of this request will be passed on, so its approvals stay good for another try. */
    public synchronized void abandon() {
        abandoned = true;
        undelivered.forEach(store::withdraw);
        undelivered.clear();
    }

    /** What an {@code ask} decision comes to. The message is the record's, and a refused client's. */
    static Decision settle(Decision asked, Hold hold, Ending ending) {
        String needs = "Tool '" + hold.asked().get(0).call().tool().name() + "' needs an operator's approval, ";
        String message =
                switch (ending.end()) {
                    case APPROVED -> "Approved by " + ending.operator() + ".";
                    case DENIED -> asked.message() + " (An operator was asked: denied by " + ending.operator() + ".)";
                    case TIMED_OUT ->
                        needs + "and nobody decided within " + hold.timeoutSeconds()
                                + " s. It can be approved for another hour: the same call, with the same arguments, can be tried again.";
                    case WITHDRAWN -> needs + "and its request ended first. The same call can be tried again.";
                    case FULL -> needs + "but too many calls are waiting for one. Try again later.";
                    case UNAVAILABLE -> needs + "but Toolgate's database cannot be reached. Try again later.";
                };
        return asked.settled(ending.end() == End.APPROVED ? Verdict.ALLOW : Verdict.ASK, message);
    }
}
