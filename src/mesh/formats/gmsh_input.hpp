#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>

#include "fluctus/error.hpp"
#include "mesh/formats/byte_order.hpp"
#include "mesh/formats/scanner.hpp"

namespace fluctus {

/// The numbers of a Gmsh file, which has the same ones in the same order as text and in binary.
class GmshInput {
 public:
  GmshInput(std::string_view content, const std::string& label)
      : text(content, label), label_(label), size_(content.size()) {}

  Scanner text;

  /// To be called at the integer 1 that shows the byte order.
  void start_binary(std::int64_t size_width) {
    binary_ = true;
    wide_sizes_ = size_width == 8;
    const std::int64_t one = integer("the byte order mark");
    swapped_ = one != 1;
    if (one != 1 && one != 1 << 24) fail("the binary header is damaged\nthe file may have been copied as text");
  }

  [[nodiscard]] bool binary() const { return binary_; }

  std::int64_t integer(std::string_view what) {
    if (binary_) return take<std::int32_t>(what);
    text.find_word();
    return text.integer(what);
  }

  /// What format 4 stores as a size_t.
  std::int64_t size(std::string_view what) { return binary_ && wide_sizes_ ? take<std::int64_t>(what) : integer(what); }

  double real(std::string_view what) {
    if (binary_) return take<double>(what);
    text.find_word();
    return text.number(what);
  }

  /// Reads the number of items that follow, each of at least `numbers` numbers.
  std::size_t count(std::size_t numbers, std::string_view items) {
    return text.checked_count(size("a count"), 2 * numbers, items);
  }

  [[noreturn]] void fail(std::string_view cause) const {
    if (!binary_) text.fail(cause);
    throw InputError(fmt::format("{}: byte {}: {}", label_, size_ - text.remaining().size(), cause));
  }

 private:
  template <class Number>
  Number take(std::string_view what) {
    if (text.remaining().size() < sizeof(Number)) fail(fmt::format("expected {}, but the file ends", what));
    const auto value = load<Number>(text.remaining().data(), swapped_);
    text.advance(sizeof(Number));
    return value;
  }

  std::string label_;
  std::size_t size_;
  bool binary_ = false;
  bool swapped_ = false;
  bool wide_sizes_ = true;
};

}  // namespace fluctus
