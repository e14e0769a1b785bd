package org.latdiff.exchange.internal.hdf5;

import io.jhdf.Utils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The messages that describe a group, a dataset or a type. None is parsed until it is asked for.
 */
final class ObjectHeader {
  private static final int CONTINUATION = 0x10;
  private static final int SHARED = 2;

  private record Message(int type, boolean shared, ByteBuffer body) {}

  private final Blocks blocks;
  private final List<Message> messages = new ArrayList<>();
  private final Set<Long> continuations = new HashSet<>();
  private final boolean firstVersion;
  private final int prefix;

  ObjectHeader(Blocks blocks, long address) {
    this.blocks = blocks;
    ByteBuffer start = blocks.read(address, 12);
    this.firstVersion = start.get(0) == 1;
    int flags = start.get(5);
    // A message's type, size and flags, then padding or its order of creation.
    this.prefix = firstVersion ? 8 : (flags & 4) == 0 ? 4 : 6;
    if (firstVersion) {
      collect(blocks.read(address + 16, start.getInt(8)));
    } else {
      int sizeAt = 6 + ((flags & 32) == 0 ? 0 : 16) + ((flags & 16) == 0 ? 0 : 4);
      int width = 1 << (flags & 3);
      long size = Blocks.number(blocks.read(address + sizeAt, width), width);
      collect(blocks.verified(address, sizeAt + width + size, "OHDR").position(sizeAt + width));
    }
  }

  private void collect(ByteBuffer block) {
    while (block.remaining() >= prefix) {
      int next = block.position() + prefix;
      int type = (int) Blocks.number(block, firstVersion ? 2 : 1);
      int size = (int) Blocks.number(block, 2);
      boolean shared = (block.get() & SHARED) != 0;
      ByteBuffer body = Utils.createSubBuffer(block.position(next), size);
      if (type == CONTINUATION) {
        follow(blocks.address(body), blocks.length(body));
      } else {
        messages.add(new Message(type, shared, body));
      }
    }
  }

  private void follow(long address, long size) {
    if (!continuations.add(address)) {
      throw new HdfException("a header leads back to itself");
    }
    collect(
        firstVersion
            ? blocks.read(address, size)
            : blocks.verified(address, size - Integer.BYTES, "OCHK"));
  }

  boolean has(int type) {
    return messages.stream().anyMatch(message -> message.type() == type);
  }

  ByteBuffer one(int type) {
    return all(type).stream()
        .findFirst()
        .orElseThrow(() -> new HdfException("a header lacks message " + type));
  }

  List<ByteBuffer> all(int type) {
    return messages.stream().filter(message -> message.type() == type).map(this::body).toList();
  }

  /** A shared message, such as a named type, points to the header that holds it. */
  private ByteBuffer body(Message message) {
    ByteBuffer body = message.body().duplicate().order(ByteOrder.LITTLE_ENDIAN);
    if (!message.shared()) {
      return body;
    }
    int version = body.get();
    boolean inHeap = body.get() == 1;
    if (version == 3 && inHeap) {
      throw new UnsupportedHdfException("a table of shared messages");
    }
    Blocks.skip(body, version == 1 ? 6 + blocks.lengthSize() : 0);
    return new ObjectHeader(blocks, blocks.address(body)).one(message.type());
  }
}
