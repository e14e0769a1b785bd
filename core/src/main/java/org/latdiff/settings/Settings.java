package org.latdiff.settings;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;

/**
 * Values for some settings. The rest keep their defaults, or are tuned. Instances are immutable.
 *
 * <pre>Settings.NONE.with(TrainingSettings.NET, Net.UNET).with(TrainingSettings.UPDATES, 6500)
 * </pre>
 */
public final class Settings {
  /** Nothing set. */
  public static final Settings NONE = new Settings(Map.of());

  private final Map<Setting<?>, Object> values;

  private Settings(Map<Setting<?>, Object> values) {
    this.values = values;
  }

  private Settings changed(Consumer<Map<Setting<?>, Object>> change) {
    Map<Setting<?>, Object> copy = new LinkedHashMap<>(values);
    change.accept(copy);
    return new Settings(copy);
  }

  /** These settings with one more value, or a refusal if that is out of range. */
  public <T> Settings with(Setting<T> setting, T value) {
    setting.check(Objects.requireNonNull(value));
    return changed(copy -> copy.put(setting, value));
  }

  /** These settings and the others, which prevail. A budget replaces one of either kind. */
  public Settings with(Settings others) {
    return changed(
        copy -> {
          if (others.has(TrainingSettings.UPDATES) || others.has(TrainingSettings.MINUTES)) {
            copy.keySet().removeAll(List.of(TrainingSettings.UPDATES, TrainingSettings.MINUTES));
          }
          copy.putAll(others.values);
        });
  }

  /** These settings with one more value, written as after a flag. */
  public <T> Settings withText(Setting<T> setting, String text) {
    return with(setting, setting.parse(text));
  }

  /** Those of these settings that are in a list. */
  public Settings only(List<Setting<?>> kept) {
    return changed(copy -> copy.keySet().retainAll(kept));
  }

  /** The settings that have been given a value. */
  public Set<Setting<?>> keys() {
    return Collections.unmodifiableSet(values.keySet());
  }

  /** Whether a setting has been given a value, other than a fixed default. */
  public boolean has(Setting<?> setting) {
    return values.containsKey(setting) && !Objects.equals(values.get(setting), setting.usual());
  }

  /** The value of a setting, or else its default if that is fixed. */
  @SuppressWarnings("unchecked")
  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable(
        values.containsKey(setting) ? (T) values.get(setting) : setting.usual());
  }

  /** The same for a setting that must have a value, or a refusal. */
  public <T> T get(Setting<T> setting) {
    return find(setting)
        .orElseThrow(() -> new BadInputException("`" + setting + "` is not set; give it a value"));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && values.equals(settings.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
