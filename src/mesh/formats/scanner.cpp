#include "mesh/formats/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {

Scanner::Scanner(std::string_view text, std::string label, std::string_view comment_marks)
    : text_(text), label_(std::move(label)) {
  for (const unsigned char blank : std::string_view(" \t\r\v\f")) kinds_[blank] = Kind::blank;
  for (const unsigned char mark : comment_marks) kinds_[mark] = Kind::comment;
  kinds_['\n'] = Kind::line_end;
}

bool Scanner::at_line_end() {
  while (kind_at(at_) == Kind::blank) ++at_;
  return kind_at(at_) != Kind::word;
}

bool Scanner::find_word() {
  while (at_line_end()) {
    if (at_ >= text_.size()) return false;
    rest_of_line();
  }
  return true;
}

std::string_view Scanner::rest_of_line() {
  const std::size_t start = at_;
  if (start < text_.size() && text_[start] == '\n') return text_.substr(at_++, 0);
  const std::size_t end = std::min(text_.find('\n', start), text_.size());
  at_ = std::min(end + 1, text_.size());
  return trim(text_.substr(start, end - start));
}

std::string_view Scanner::word() {
  at_line_end();
  const std::size_t start = at_;
  while (kind_at(at_) == Kind::word) ++at_;
  return text_.substr(start, at_ - start);
}

template <class Number>
bool Scanner::take_plain(Number& value) {
  at_line_end();
  const std::from_chars_result result = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
  const std::size_t end = result.ptr - text_.data();
  if (result.ec != std::errc() || kind_at(end) == Kind::word) return false;
  at_ = end;
  return true;
}

double Scanner::number(std::string_view what) {
  if (double value = 0; take_plain(value)) return value;
  const std::string_view found = word();
  if (const std::optional<double> value = parse_number(found)) return *value;
  fail_expecting(what, found);
}

std::int64_t Scanner::integer(std::string_view what) {
  if (std::int64_t value = 0; take_plain(value)) return value;
  const std::string_view found = word();
  if (const std::optional<std::int64_t> value = parse_integer(found)) return *value;
  fail_expecting(what, found);
}

std::size_t Scanner::checked_count(std::int64_t count, std::size_t least_bytes, std::string_view items) const {
  if (count < 0) fail(fmt::format("the number of {} is {}", items, count));
  if (static_cast<std::size_t>(count) > (remaining().size() + 1) / least_bytes) {
    fail(fmt::format("{} {} are announced, but only {} bytes follow\nthe file is cut short, or the count is wrong",
                     count, items, remaining().size()));
  }
  return count;
}

std::size_t Scanner::line_number() const { return 1 + std::count(text_.begin(), text_.begin() + at_, '\n'); }

void Scanner::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: line {}: {}", label_, line_number(), cause));
}

void Scanner::fail_expecting(std::string_view what, std::string_view found) const {
  if (found.empty() && trim(remaining()).empty()) {
    fail(fmt::format("expected {}, but the file ends\nit may be cut short: copy or export it again", what));
  }
  if (found.empty()) fail(fmt::format("expected {}, but the line ends", what));
  const bool comma = found.find_first_of(",;") != std::string_view::npos;
  fail(fmt::format("expected {}, but found {}{}", what, excerpt(found),
                   comma ? "\nwrite numbers with a decimal point, and with blanks between them" : ""));
}

}  // namespace fluctus
