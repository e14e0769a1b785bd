package org.latdiff.exchange.internal.sources;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.EnsembleMeta;

/**
 * The files of an import, and the account of all that it leaves out. A file leaves the list only
 * through that account, and only if it came with a directory.
 */
public final class Listing {
  private final List<Path> given;
  private final Set<Path> explicit;
  private final List<Path> files = new ArrayList<>();

  /** From each name to the reason. */
  private final Map<String, String> leftOut = new LinkedHashMap<>();

  private final List<Path> unread = new ArrayList<>();
  private final List<Warning> remarks = new ArrayList<>();

  /** A directory stands for all that lies in it. */
  public Listing(List<Path> given) {
    this.given = given;
    this.explicit = Set.copyOf(given);
    for (Path path : given) {
      if (Files.exists(path.resolve(EnsembleMeta.FILE))) {
        throw new BadInputException(
            path
                + " is an ensemble already, as it has a "
                + EnsembleMeta.FILE
                + "; name the files to import");
      }
      files.addAll(
          Files.isDirectory(path)
              ? Disk.names(path).stream().map(path::resolve).toList()
              : List.of(path));
    }
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (!seen.add(file.toAbsolutePath().normalize())) {
        throw new BadInputException(file + " is given twice; give each file once");
      }
    }
    files.sort(Comparator.comparing(Path::toString, Names.NATURAL_ORDER));
    keep(file -> !Files.isDirectory(file), "a directory, which is read only if you give it");
    keep(
        file ->
            !file.getFileName().toString().startsWith(".")
                && !file.toString().endsWith(Disk.PARTIAL),
        "hidden or unfinished");
    keep(file -> Files.isRegularFile(file) && Files.isReadable(file), "not a readable file");
  }

  /** Those that are still in it, in natural order. */
  public List<Path> files() {
    return List.copyOf(files);
  }

  /** Those that are not. */
  public List<Path> unread() {
    return List.copyOf(unread);
  }

  /** Leaves out what fails a test, or refuses the import if that is everything. */
  public void keep(Predicate<Path> test, String otherwise) {
    Map<Boolean, List<Path>> passes =
        files.stream()
            .collect(Collectors.partitioningBy(file -> explicit.contains(file) || test.test(file)));
    for (Path file : passes.getOrDefault(false, List.of())) {
      unread.add(file);
      leaveOut(file.toString(), otherwise);
    }
    files.retainAll(Set.copyOf(passes.getOrDefault(true, List.of())));
    if (files.isEmpty()) {
      throw new BadInputException(
          Names.listed(given.stream().map(Path::toString).toList())
              + " holds no .npy, .npz, HDF5 or gauge files"
              + (leftOut.isEmpty()
                  ? ""
                  : ", but only " + account(leftOut.keySet().stream().toList()))
              + "; name the files to import");
    }
  }

  void leaveOut(String label, String reason) {
    leftOut.put(label, reason);
  }

  void remark(Warning warning) {
    remarks.add(warning);
  }

  /** Without the directory, if only one was given. */
  String shown(String label) {
    String directory = given.get(0).resolve("_").toString().replaceFirst("_$", "");
    return given.size() == 1 && label.startsWith(directory)
        ? label.substring(directory.length())
        : label;
  }

  String listed(List<String> labels) {
    return Names.listed(labels.stream().map(this::shown).toList());
  }

  private String account(List<String> labels) {
    return Names.grouped(labels, leftOut::get).stream()
        .map(alike -> listed(alike) + " (" + leftOut.get(alike.get(0)) + ")")
        .collect(Collectors.joining(", and "));
  }

  /** What the user must know of the files. One that leaves a gap in a series was a field. */
  public List<Warning> warnings() {
    Set<String> stems =
        files.stream().map(file -> Names.stem(file.toString())).collect(Collectors.toSet());
    Set<String> series = stems.stream().map(Names::series).collect(Collectors.toSet());
    Set<String> gaps =
        unread.stream()
            .map(Path::toString)
            .filter(
                name -> series.contains(Names.series(name)) && !stems.contains(Names.stem(name)))
            .collect(Collectors.toSet());
    List<String> lost = leftOut.keySet().stream().filter(gaps::contains).toList();
    List<String> others = leftOut.keySet().stream().filter(label -> !gaps.contains(label)).toList();
    List<Warning> warnings = new ArrayList<>(remarks);
    if (!lost.isEmpty()) {
      warnings.add(
          Warning.doubt(
                  "missing-fields",
                  "the chain has gaps where these files should hold fields: "
                      + account(lost)
                      + "; restore them, or move them away, and import again")
              .with("files", lost.size()));
    }
    if (!others.isEmpty()) {
      warnings.add(
          Warning.note("left-out", "left out " + account(others)).with("files", others.size()));
    }
    return warnings;
  }
}
