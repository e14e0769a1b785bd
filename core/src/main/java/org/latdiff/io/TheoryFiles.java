package org.latdiff.io;

import java.nio.file.Path;
import org.latdiff.io.internal.format.TheoryFile;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.formula.FormulaTheory;

/**
 * Theories whose action is a formula in TOML. Their ensembles and models carry the definition, so
 * they need no {@link Theory#register}. {@link Theory#with} gives them other couplings.
 */
public final class TheoryFiles {
  private TheoryFiles() {}

  /**
   * The theory of a file, at the couplings that it lists.
   *
   * @throws BadInputException if the file is missing or at fault, or exp(−S) is no density
   */
  public static Theory read(Path file, Lattice lattice) {
    return FormulaTheory.of(TheoryFile.read(file), lattice);
  }

  /** The same for the text of such a file. */
  public static Theory parse(String toml, Lattice lattice) {
    return FormulaTheory.of(TheoryFile.parse(toml), lattice);
  }
}
