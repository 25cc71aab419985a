#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace fluctus {

/// Reads the words and numbers of a text, line by line. Errors are InputErrors that name the file and the line.
/// `what` completes the sentence "expected ...".
class Scanner {
 public:
  /// The text must outlive the scanner. Each character of `comment_marks` starts a comment that runs to the line's end.
  Scanner(std::string_view text, std::string label, std::string_view comment_marks = "");

  /// Skips blanks, comments and line ends. False at the end of the text.
  bool find_word();
  /// Skips blanks. True if the line holds nothing more but a comment.
  bool at_line_end();
  /// Takes the rest of the line, trimmed and with any comment, and moves to the next line.
  std::string_view rest_of_line();

  /// These take the next word of this line.
  std::string_view word();
  double number(std::string_view what);
  std::int64_t integer(std::string_view what);

  /// Refuses a count of items, each at least `least_bytes` long, that the rest of the text cannot hold.
  [[nodiscard]] std::size_t checked_count(std::int64_t count, std::size_t least_bytes, std::string_view items) const;

  [[nodiscard]] std::string_view remaining() const { return text_.substr(at_); }
  void advance(std::size_t bytes) { at_ += bytes; }

  [[nodiscard]] std::size_t line_number() const;
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_expecting(std::string_view what, std::string_view found) const;

 private:
  enum class Kind : std::uint8_t { word, blank, comment, line_end };

  [[nodiscard]] Kind kind_at(std::size_t place) const {
    return place < text_.size() ? kinds_[static_cast<unsigned char>(text_[place])] : Kind::line_end;
  }
  /// The quick way, for a number in the usual spelling.
  template <class Number>
  bool take_plain(Number& value);

  std::string_view text_;
  std::string label_;
  std::array<Kind, 256> kinds_{};
  std::size_t at_ = 0;
};

}  // namespace fluctus
