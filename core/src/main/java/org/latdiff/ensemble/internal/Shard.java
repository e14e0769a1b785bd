package org.latdiff.ensemble.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** One of several runs of consecutive parts that make up a job. */
public record Shard(int index, int count) {
  /** The job in one piece. */
  public static final Shard WHOLE = new Shard(0, 1);

  /** The most shards: each is a few mapped files, of which a process may have some 65000. */
  public static final int MOST = 20_000;

  /** Refuses an index out of range. */
  public Shard {
    Require.inRange("the number of shards", count, 1, MOST);
    if (index < 0 || index >= count) {
      throw new BadInputException(
          Text.format(
              "there is no shard %d/%d, as they count from 0; give 0 to %d",
              index, count, count - 1));
    }
  }

  /** Reads I/N. */
  public static Shard parse(String text) {
    Matcher match = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})").matcher(text.strip());
    if (!match.matches()) {
      throw new BadInputException(
          "cannot read the shard '" + text + "'; give its index and the count, as in 0/4");
    }
    return new Shard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
  }

  /** Its first part. */
  public int firstPart(EnsembleJob job) {
    return (int) ((long) job.parts() * index / count);
  }

  /** The part after its last. */
  public int endPart(EnsembleJob job) {
    return (int) ((long) job.parts() * (index + 1) / count);
  }

  @Override
  public String toString() {
    return index + "/" + count;
  }
}
