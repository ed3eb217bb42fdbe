package dev.toolgate.bench;

import com.sun.management.ThreadMXBean;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** Reads another JVM's own accounts of memory and time. */
final class JvmProbe implements AutoCloseable {
    record Work(double cpuNanos, double allocatedBytes) {}

    private final JMXConnector jmx;

    @SuppressWarnings("BanJNDI") // The peer is the benchmark's own child process.
    JvmProbe(long pid) throws IOException {
        try {
            VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid));
            jmx = JMXConnectorFactory.connect(new JMXServiceURL(jvm.startLocalManagementAgent()));
            jvm.detach();
        } catch (AttachNotSupportedException e) {
            throw new IOException("Toolgate's JVM cannot be attached to: " + e.getMessage(), e);
        }
    }

    /** After a full collection. */
    long liveHeap() throws IOException {
        MemoryMXBean memory = ManagementFactory.getPlatformMXBean(jmx.getMBeanServerConnection(), MemoryMXBean.class);
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }

    /** The buffers outside the heap. */
    long directBytes() throws IOException {
        return ManagementFactory.newPlatformMXBeanProxy(
                        jmx.getMBeanServerConnection(), "java.nio:type=BufferPool,name=direct", BufferPoolMXBean.class)
                .getMemoryUsed();
    }

    /** The time that its compilers have spent so far. */
    long compilingMillis() throws IOException {
        return ManagementFactory.getPlatformMXBean(jmx.getMBeanServerConnection(), CompilationMXBean.class)
                .getTotalCompilationTime();
    }

    /** What its Java threads have done so far, but for those that answer this probe. */
    Work work() throws IOException {
        ThreadMXBean threads = ManagementFactory.newPlatformMXBeanProxy(
                jmx.getMBeanServerConnection(), ManagementFactory.THREAD_MXBEAN_NAME, ThreadMXBean.class);
        long[] ids = Stream.of(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(thread -> thread != null && !thread.getThreadName().matches("(RMI|JMX) .*"))
                .mapToLong(ThreadInfo::getThreadId)
                .toArray();
        return new Work((double) Arrays.stream(threads.getThreadCpuTime(ids)).sum(), (double)
                Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum());
    }

    @Override
    public void close() throws IOException {
        jmx.close();
    }
}
