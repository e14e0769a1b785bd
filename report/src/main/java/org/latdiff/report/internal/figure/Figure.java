package org.latdiff.report.internal.figure;

import java.nio.file.Path;
import java.util.List;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Disk;

/**
 * Panels that belong together.
 *
 * @param name of its files, without an ending
 * @param columns panels in a row of those files
 */
public record Figure(String name, String caption, int columns, List<Panel> panels) {
  /** With up to three panels in a row. */
  public static Figure of(String name, String caption, List<? extends Panel> panels) {
    return new Figure(name, caption, panels.size() == 4 ? 2 : 3, List.copyOf(panels));
  }

  /** Writes NAME.svg and NAME.pdf. */
  public void draw(Path directory, String footnote) {
    Canvas canvas = new Canvas(panels, columns, footnote);
    Disk.writeAtomically(directory.resolve(name + ".svg"), canvas.svg("figure") + "\n");
    Disk.writeAtomically(directory.resolve(name + ".pdf"), canvas.pdf());
  }

  /** Every number that it shows. A curve's value is y; that of a map is z. */
  public Table numbers() {
    Table table =
        new Table(name, caption, "panel", "series", "x_label", "y_label", "x", "y", "z", "error");
    for (Panel panel : panels) {
      if (panel instanceof Plot plot) {
        for (Series series : plot.series()) {
          for (int i = 0; i < series.x().length; i++) {
            table.add(
                plot.title(),
                series.name(),
                plot.xLabel(),
                plot.yLabel(),
                series.x()[i],
                series.y()[i],
                "",
                series.error(i));
          }
        }
      } else if (panel instanceof HeatMap map) {
        for (int i = 0; i < map.x().length; i++) {
          for (int j = 0; j < map.y().length; j++) {
            table.add(
                map.title(),
                map.valueLabel(),
                map.xLabel(),
                map.yLabel(),
                map.x()[i],
                map.y()[j],
                map.values()[i][j],
                "");
          }
        }
      }
    }
    return table;
  }
}
