#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "outputs/report/figure.hpp"
#include "outputs/report/report.hpp"

namespace fluctus::report {

using Entries = std::vector<std::pair<std::string, std::string>>;

/// Builds a page from the top down. This is the only code that writes HTML, and it escapes all that it is given.
class Page {
 public:
  explicit Page(const ReportHeading& heading);

  void verdict(bool good, std::string_view word, std::string_view detail);
  void cards(const Entries& entries);
  void table(const TextTable& table);
  void heading(std::string_view text);
  /// Adds nothing, not even the heading, if there are no figures.
  void figures(std::string_view heading, std::vector<Figure> figures);

  /// The warnings, then the notes.
  void notes();

  /// Ends with the settings.
  std::string finish() &&;

 private:
  void element(std::string_view tag, std::string_view text);
  void list(std::string_view style, const Entries& entries);

  const ReportHeading& heading_;
  std::string html_;
  std::vector<Figure> figures_;
};

}  // namespace fluctus::report
