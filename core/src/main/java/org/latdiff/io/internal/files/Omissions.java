package org.latdiff.io.internal.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/** The lines of one file that the user leaves out, as the first and the last of each range. */
public record Omissions(List<int[]> ranges) {
  private static final Pattern RANGE =
      Pattern.compile("\\s*(?:(.+):)?(\\d{1,9})(?:-(\\d{1,9}))?\\s*");

  /** Those of one file among all that are analysed. */
  public static Omissions of(@Nullable String setting, Path file, List<Path> files) {
    List<int[]> ranges = new ArrayList<>();
    for (String item : setting == null ? new String[0] : setting.split(",", -1)) {
      Matcher range = RANGE.matcher(item);
      boolean matches = range.matches();
      int first = matches ? Integer.parseInt(range.group(2)) : 0;
      int last = matches && range.group(3) != null ? Integer.parseInt(range.group(3)) : first;
      if (first < 1 || last < first) {
        throw new BadInputException(
            "`omit` has '" + item + "'; give lines counted from 1, such as 7,1981-2000");
      }
      String owner = range.group(1);
      if (owner == null
          ? files.size() > 1
          : files.stream().noneMatch(one -> one.toString().equals(owner))) {
        throw new BadInputException(
            Text.format(
                "`omit` has '%s', which names none of the files; write it as %s",
                item, spelt(file, first, last)));
      }
      if (owner == null || owner.equals(file.toString())) {
        ranges.add(new int[] {first, last});
      }
    }
    return new Omissions(ranges);
  }

  /** A range as the setting takes it. */
  public static String spelt(@Nullable Path file, int first, int last) {
    return (file == null ? "" : file + ":") + first + (last > first ? "-" + last : "");
  }

  public boolean has(int line) {
    for (int[] range : ranges) {
      if (line >= range[0] && line <= range[1]) {
        return true;
      }
    }
    return false;
  }
}
