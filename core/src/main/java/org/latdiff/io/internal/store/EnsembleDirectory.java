package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.io.internal.files.Disk;

/** One finished directory: a whole ensemble, or a shard of one. */
record EnsembleDirectory(Path directory, EnsembleMeta meta, List<MappedArray> arrays) {
  /** Opens it, or refuses one that is missing, unfinished or damaged. */
  static EnsembleDirectory open(Path directory) {
    if (!Files.exists(directory.resolve(EnsembleMeta.FILE))) {
      throw absent(directory);
    }
    EnsembleMeta meta = EnsembleMeta.read(directory);
    List<MappedArray> arrays = new ArrayList<>();
    for (ArrayLayout layout : ArrayLayout.of(meta)) {
      arrays.add(new MappedArray(directory, layout));
      Path file = directory.resolve(layout.name());
      if (!Disk.digest(file).equals(meta.checksums().get(layout.name()))) {
        throw new BadInputException(
            file
                + " does not match its checksum in meta.json; restore it, or if you changed it on"
                + " purpose, bring it in with import");
      }
    }
    return new EnsembleDirectory(directory, meta, arrays);
  }

  /** With the provenance of a run without the means of its pilot, if its own has them. */
  EnsembleDirectory joining(Provenance older) {
    if (meta.provenance().plan().pilotMeans().isEmpty()) {
      return this;
    }
    EnsembleMeta own =
        new EnsembleMeta(
            meta.theory(),
            meta.size(),
            older,
            meta.request(),
            meta.columns(),
            meta.slice(),
            meta.checksums());
    return new EnsembleDirectory(directory, own, arrays);
  }

  private static BadInputException absent(Path directory) {
    if (Files.exists(directory.resolve(Unfinished.FILE))) {
      return new BadInputException(
          directory + " is unfinished; give the command that began it again, and it will go on");
    }
    String problem =
        !Files.exists(directory)
            ? "does not exist"
            : Files.isDirectory(directory)
                ? "has no meta.json, so it is not an ensemble, or is unfinished"
                : "is not a directory";
    Path inside = directory.resolve("samples");
    return new BadInputException(
        directory
            + " "
            + problem
            + "; give a directory that generate, import or sample finished"
            + (Files.isDirectory(inside) ? ", such as " + inside : ""));
  }
}
