#include "outputs/report/page.hpp"

#include "outputs/report/assets.hpp"
#include "outputs/report/figure_json.hpp"

namespace fluctus::report {
namespace {

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : text) {
    switch (c) {
      case '&':
        html += "&amp;";
        break;
      case '<':
        html += "&lt;";
        break;
      case '>':
        html += "&gt;";
        break;
      case '"':
        html += "&quot;";
        break;
      default:
        html += c;
    }
  }
  return html;
}

}  // namespace

Page::Page(const ReportHeading& heading) : heading_(heading) {
  html_ = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
)";
  element("title", heading.title + " · Fluctus");
  html_.append("<style>\n").append(page_style).append("</style>\n</head>\n<body>\n");
  element("h1", heading.title);
  html_ += "<noscript><p>The figures need JavaScript.</p></noscript>\n";
}

void Page::verdict(bool good, std::string_view word, std::string_view detail) {
  html_ += good ? R"(<p class="verdict">)" : R"(<p class="verdict failed">)";
  element("b", word);
  html_ += escaped(detail) + "</p>\n";
}

void Page::cards(const Entries& entries) { list("cards", entries); }

void Page::table(const TextTable& table) {
  const auto row = [&](std::string_view tag, const std::vector<std::string>& cells) {
    html_ += "<tr>";
    for (const std::string& cell : cells) element(tag, cell);
    html_ += "</tr>\n";
  };
  html_ += R"(<div class="table"><table>)";
  row("th", table.columns);
  for (const auto& cells : table.rows) row("td", cells);
  html_ += "</table></div>\n";
}

void Page::heading(std::string_view text) { element("h2", text); }

void Page::figures(std::string_view heading, std::vector<Figure> figures) {
  if (figures.empty()) return;
  element("h2", heading);
  html_ += R"(<div class="figures">)";
  for (Figure& figure : figures) {
    constexpr std::array sizes{"third", "half", "full"};
    html_.append("\n<figure class=\"").append(sizes[static_cast<int>(figure.size)]);
    html_ += R"("><canvas role="img" aria-label=")" + escaped(figure.title) + R"("></canvas>)";
    if (!figure.caption.empty()) element("figcaption", figure.caption);
    html_ += "</figure>";
    figures_.push_back(std::move(figure));
  }
  html_ += "</div>\n";
}

void Page::notes() {
  for (const auto& [style, items] : {std::pair{"warnings", &heading_.warnings}, std::pair{"notes", &heading_.notes}}) {
    if (items->empty()) continue;
    html_.append("<ul class=\"").append(style).append("\">");
    for (const std::string& item : *items) element("li", item);
    html_ += "</ul>\n";
  }
}

std::string Page::finish() && {
  if (!heading_.settings.empty()) {
    heading("Settings");
    list("settings", heading_.settings);
  }
  html_.append(R"(<script type="application/json" id="figures">)").append(figures_json(figures_));
  html_.append("</script>\n<script>\n").append(chart_library);
  html_.append("</script>\n<script>\n").append(page_script).append("</script>\n</body>\n</html>\n");
  return std::move(html_);
}

void Page::element(std::string_view tag, std::string_view text) {
  html_.append("<").append(tag).append(">").append(escaped(text)).append("</").append(tag).append(">");
}

void Page::list(std::string_view style, const Entries& entries) {
  html_.append("<dl class=\"").append(style).append("\">\n");
  for (const auto& [key, value] : entries) {
    html_ += "<div>";
    element("dt", key);
    element("dd", value);
    html_ += "</div>\n";
  }
  html_ += "</dl>\n";
}

}  // namespace fluctus::report
