package org.latdiff.exchange.internal.hdf5;

import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfFileChannel;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latdiff.BadInputException;

/** The datasets of one file. Only hard links are followed, so no other file is opened. */
public final class Hdf5Groups {
  private static final int DEEPEST = 64;
  private static final int SOFT_LINK = 2;

  private final Path file;
  private final Blocks blocks;
  private final int most;
  private final Set<Long> seen = new HashSet<>();
  private final List<Hdf5Dataset> datasets = new ArrayList<>();

  private Hdf5Groups(Path file, Blocks blocks, int most) {
    this.file = file;
    this.blocks = blocks;
    this.most = most;
  }

  /**
   * Up to a number of them, which read from the channel as long as it is open.
   *
   * @param signature the byte at which the file has its signature
   */
  public static List<Hdf5Dataset> datasets(
      Path file, FileChannel channel, long signature, int most) {
    Superblock superblock = Superblock.readSuperblock(channel, signature);
    if (superblock.getBaseAddressByte() != signature) {
      throw new HdfException("its base address is not that of its signature");
    }
    Blocks blocks = new Blocks(new HdfFileChannel(channel, superblock));
    long root =
        superblock instanceof Superblock.SuperblockV0V1 old
            ? new SymbolTableEntry(
                    blocks.storage(), old.getRootGroupSymbolTableAddress() - signature)
                .getObjectHeaderAddress()
            : ((Superblock.SuperblockV2V3) superblock).getRootGroupObjectHeaderAddress();
    Hdf5Groups groups = new Hdf5Groups(file, blocks, most);
    groups.collect("", root, 0);
    return groups.datasets;
  }

  private void collect(String path, long address, int depth) {
    if (!seen.add(address) || datasets.size() >= most) {
      return;
    }
    ObjectHeader header = new ObjectHeader(blocks, address);
    if (header.has(DataLayoutMessage.MESSAGE_TYPE)) {
      datasets.add(new Hdf5Dataset(blocks, path, header));
      return;
    }
    if (depth > DEEPEST) {
      throw new BadInputException(
          file
              + " nests groups beyond the limit of "
              + DEEPEST
              + "; copy the fields into a file of their own");
    }
    Map<String, Long> members = new LinkedHashMap<>();
    header.all(SymbolTableMessage.MESSAGE_TYPE).forEach(table -> addSymbols(table, members));
    header.all(LinkMessage.MESSAGE_TYPE).forEach(link -> addLink(link, members));
    header.all(LinkInfoMessage.MESSAGE_TYPE).forEach(info -> addHeapOfLinks(info, members));
    members.forEach((name, member) -> collect(path + "/" + name, member, depth + 1));
  }

  private void addSymbols(ByteBuffer table, Map<String, Long> members) {
    long tree = blocks.address(table);
    ByteBuffer names = new LocalHeap(blocks.storage(), blocks.address(table)).getDataBuffer();
    for (long node : BTreeV1.createGroupBTree(blocks.storage(), tree).getChildAddresses()) {
      for (SymbolTableEntry entry :
          new GroupSymbolTableNode(blocks.storage(), node).getSymbolTableEntries()) {
        if (entry.getCacheType() != SOFT_LINK) {
          members.put(
              Utils.readUntilNull(names.position(entry.getLinkNameOffset())),
              entry.getObjectHeaderAddress());
        }
      }
    }
  }

  private void addLink(ByteBuffer message, Map<String, Long> members) {
    LinkMessage link = LinkMessage.fromBuffer(message, blocks.superblock());
    if (link.getLinkType() == LinkMessage.LinkType.HARD) {
      members.put(link.getLinkName(), link.getHardLinkAddress());
    }
  }

  /** A record of the tree is the hash of a name, and then the link's place in the heap. */
  private void addHeapOfLinks(ByteBuffer info, Map<String, Long> members) {
    long address = blocks.address(info.position((info.get(1) & 1) == 0 ? 2 : 2 + Long.BYTES));
    if (address != Blocks.NOWHERE) {
      LinkHeap heap = new LinkHeap(blocks, address);
      RecordTree.visit(
          blocks,
          blocks.address(info),
          record -> addLink(heap.link(Blocks.skip(record, Integer.BYTES)), members));
    }
  }
}
