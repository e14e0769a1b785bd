package org.latdiff.util.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A team of threads that share out numbered tasks. The calling thread is member 0. */
public final class Workers implements AutoCloseable {
  /** One numbered task. The member's number lets it use a workspace of its own. */
  @FunctionalInterface
  public interface Task {
    /** Does the task with this index. */
    void run(int member, int index);
  }

  private final int size;
  private final ExecutorService helpers =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "latdiff-worker");
            thread.setDaemon(true);
            return thread;
          });

  /** A team of this many threads. */
  public Workers(int size) {
    this.size = Require.positive("threads", size);
  }

  /** The default size of a team. */
  public static int allCores() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** The number of members. */
  public int size() {
    return size;
  }

  /** Runs tasks 0 … count − 1, begun in that order, and rethrows the first failure. */
  public void forEach(int count, Task task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    IntConsumer share =
        member -> {
          try {
            int index;
            while (failure.get() == null && (index = next.getAndIncrement()) < count) {
              task.run(member, index);
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          }
        };
    List<CompletableFuture<Void>> shares = new ArrayList<>();
    for (int member = 1; member < Math.min(size, count); member++) {
      int helper = member;
      shares.add(CompletableFuture.runAsync(() -> share.accept(helper), helpers));
    }
    share.accept(0);
    shares.forEach(CompletableFuture::join);
    Throwable first = failure.get();
    if (first instanceof RuntimeException e) {
      throw e;
    }
    if (first instanceof Error e) {
      throw e;
    }
  }

  /** One object for each member, made by that member when it first asks. */
  public <T> IntFunction<T> perMember(Supplier<T> factory) {
    Map<Integer, T> made = new ConcurrentHashMap<>();
    return member -> made.computeIfAbsent(member, unused -> factory.get());
  }

  @Override
  public void close() {
    helpers.shutdown();
  }
}
