package org.latdiff.io.internal.files;

import java.util.function.Function;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.toml.TomlMapper;

/** The TOML that users write. */
public final class Toml {
  private static final int MOST_SHOWN = 80;

  private Toml() {}

  /** What a reader makes of text that came from {@code origin}, which every refusal names. */
  public static <T> T read(String origin, String text, Function<JsonNode, T> reader) {
    try {
      return reader.apply(new TomlMapper().readTree(text));
    } catch (JacksonException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new BadInputException(
          Text.format(
              "%s: not valid TOML%s (%s); write key = value, with text in straight quotes and"
                  + " numbers as in 0.67",
              origin, line, e.getOriginalMessage()),
          e);
    } catch (BadInputException e) {
      throw new BadInputException(origin + ": " + e.getMessage(), e);
    }
  }

  /** Refuses a value that is not what is wanted. */
  public static void require(boolean holds, String key, JsonNode value, String wanted) {
    if (!holds) {
      String shown = value.toString();
      throw new BadInputException(
          Text.format(
              "%s is %s; give %s",
              Text.printable(key),
              shown.length() > MOST_SHOWN ? shown.substring(0, MOST_SHOWN) + "..." : shown,
              wanted));
    }
  }
}
