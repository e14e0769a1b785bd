package org.latdiff.report.internal;

import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.DataNode;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.util.internal.Resources;
import org.latdiff.workflow.internal.results.Words;

/** One HTML file that needs no other. All text enters as text, so none can become markup. */
final class Page {
  /** Marks a file as ours, and so as one that a later report may replace. */
  static final String GENERATOR = "<meta name=\"generator\" content=\"latdiff\">";

  private final Document document =
      Jsoup.parse(
          "<!doctype html><html lang=\"en\"><head><meta charset=\"utf-8\">"
              + GENERATOR
              + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><link"
              + " rel=\"icon\" href=\"data:,\"></head></html>");
  private final Element main = document.body().appendElement("main");
  private int panels;

  Page(String title) {
    document.title(title);
    document
        .head()
        .appendElement("style")
        .appendChild(new DataNode(Resources.text(Page.class, "report.css")));
    main.appendElement("h1").text(title);
  }

  void verdict(boolean sound, String heading, Map<String, List<String>> lists) {
    Element box =
        main.appendElement("section").addClass("verdict").addClass(sound ? "sound" : "doubtful");
    box.appendElement("h2").text(heading);
    lists.forEach(
        (title, points) -> {
          if (!points.isEmpty()) {
            if (!title.isEmpty()) {
              box.appendElement("p").text(title);
            }
            Element list = box.appendElement("ul");
            points.forEach(point -> list.appendElement("li").text(point));
          }
        });
  }

  void heading(int level, String text) {
    main.appendElement("h" + level).text(text);
  }

  void note(String text) {
    main.appendElement("p").addClass("note").text(text);
  }

  void code(List<String> lines) {
    main.appendElement("pre").text(String.join("\n", lines));
  }

  void table(Table table) {
    Element element =
        main.appendElement("div").addClass("scroll").attr("tabindex", "0").appendElement("table");
    List<List<String>> lines = table.shown();
    for (int i = 0; i < lines.size(); i++) {
      Element row = element.appendElement("tr");
      for (String cell : lines.get(i)) {
        row.appendElement(i == 0 ? "th" : "td").text(cell);
      }
    }
    note(table.caption());
  }

  /** Each panel is a picture of its own, so that a narrow window can stack them. */
  void figure(Figure figure) {
    Element element = main.appendElement("figure");
    Element row = element.appendElement("div").addClass("panels");
    for (Panel panel : figure.panels()) {
      row.appendElement("div")
          .attr("role", "img")
          .attr("aria-label", Words.title(panel.title()))
          .appendChild(new DataNode(new Canvas(List.of(panel), 1, "").svg("panel" + panels++)));
    }
    element.appendElement("figcaption").addClass("note").text(figure.caption());
  }

  String html() {
    return document.outerHtml() + "\n";
  }
}
