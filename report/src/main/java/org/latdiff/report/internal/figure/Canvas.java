package org.latdiff.report.internal.figure;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.data.Range;

/** Draws panels, side by side and in rows, as vector graphics. It needs no display. */
public final class Canvas {
  private static final int WIDTH = 360;
  private static final int HEIGHT = 290;
  private static final int FOOTNOTE_LINE = 14;

  private final List<Panel> panels;
  private final int columns;
  private final String footnote;

  /** With a footnote below the panels, unless it is empty. */
  public Canvas(List<Panel> panels, int columns, String footnote) {
    this.panels = List.copyOf(panels);
    this.columns = Math.min(columns, panels.size());
    this.footnote = footnote;
  }

  /** Why this machine cannot lay out text, if it cannot. */
  public static Optional<String> obstacle() {
    try {
      new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
          .createGraphics()
          .getFontMetrics(Charts.SMALL)
          .stringWidth("0");
      return Optional.empty();
    } catch (LinkageError | InternalError | RuntimeException e) {
      return Optional.of(
          "plots are left out, since this Java cannot load a font; install fontconfig and any font,"
              + " or copy the files to a machine that has them");
    }
  }

  private int width() {
    return columns * WIDTH;
  }

  private int panelsHeight() {
    return ((panels.size() - 1) / columns + 1) * HEIGHT;
  }

  private int height() {
    return panelsHeight()
        + (footnote.isEmpty() ? 0 : FOOTNOTE_LINE * (2 + 6 * footnote.length() / width()));
  }

  private void draw(Graphics2D graphics) {
    graphics.setPaint(Color.WHITE);
    graphics.fillRect(0, 0, width(), height());
    for (int i = 0; i < panels.size(); i++) {
      int row = i / columns;
      Charts.of(panels.get(i))
          .draw(graphics, new Rectangle2D.Double(i % columns * WIDTH, row * HEIGHT, WIDTH, HEIGHT));
    }
    if (!footnote.isEmpty()) {
      TextTitle note = new TextTitle(footnote, Charts.SMALL);
      note.setPaint(Color.DARK_GRAY);
      note.setHorizontalAlignment(HorizontalAlignment.LEFT);
      note.setTextAlignment(HorizontalAlignment.LEFT);
      // A viewer of the SVG may set the text in a wider font than the one that is measured here.
      note.arrange(
          graphics,
          new RectangleConstraint(
              new Range(0, 0.9 * width()), new Range(0, height() - panelsHeight())));
      note.draw(
          graphics,
          new Rectangle2D.Double(8, panelsHeight(), width() - 16, height() - panelsHeight()));
    }
  }

  /** One {@code svg} element, whose ids begin with the prefix so that a page can hold several. */
  public String svg(String idPrefix) {
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      context.setComment(null);
      context.setPrecision(2);
      context.setIDGenerator(
          new SVGIDGenerator() {
            @Override
            public String generateID(String prefix) {
              return super.generateID(idPrefix + "-" + prefix);
            }
          });
      SVGGraphics2D graphics = new SVGGraphics2D(context, false);
      graphics.setSVGCanvasSize(new Dimension(width(), height()));
      draw(graphics);
      org.w3c.dom.Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + width() + " " + height());
      StringWriter text = new StringWriter();
      graphics.stream(root, text, false, false);
      String whole = text.toString();
      return whole
          .substring(whole.indexOf("<svg"))
          .replaceAll("\\s*\\R\\s*", " ")
          .replace("id=\"genericDefs\"", "")
          .replaceAll(" id=\"defs\\d+\"", "");
    } catch (ParserConfigurationException | IOException e) {
      throw new IllegalStateException("writing to memory cannot fail", e);
    }
  }

  /** One page, cut to the figure. Text is drawn as outlines, so no font can go missing. */
  public byte[] pdf() {
    try (PDDocument document = new PDDocument()) {
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, width(), height());
      draw(graphics);
      graphics.dispose();
      PDPage page = new PDPage(new PDRectangle(width(), height()));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.drawForm(graphics.getXFormObject());
      }
      // Its identifier would otherwise come from the clock.
      document.setDocumentId(0L);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      document.save(bytes);
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new IllegalStateException("writing to memory cannot fail", e);
    }
  }
}
