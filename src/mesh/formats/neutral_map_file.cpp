#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/files/text_file.hpp"
#include "mesh/formats/neutral_map.hpp"
#include "mesh/formats/scanner.hpp"

namespace fluctus {
namespace {

/// Fortran's list-directed input takes commas and quotes, and NASA's maps end their lines with a backslash.
std::string without_punctuation(std::string text) {
  for (const std::string_view quote : {"\u2018", "\u2019", "\u201c", "\u201d", "\""}) {
    for (std::size_t at = 0; (at = text.find(quote, at)) != std::string::npos; at += quote.size()) {
      text.replace(at, quote.size(), std::string(quote.size() - 1, ' ') + '\'');
    }
  }
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ',' || c == ';' || c == '\\'; }, ' ');
  return text;
}

class MapParser {
 public:
  MapParser(std::string_view text, const std::string& label) : in_(text, label, "#!%") { map_.label = label; }

  NeutralMap parse() {
    skip_titles();
    const std::size_t blocks = in_.checked_count(in_.integer("the number of blocks"), 8, "blocks");
    if (blocks == 0) in_.fail("the number of blocks is 0");
    map_.blocks.resize(blocks);
    for (std::size_t k = 0; k < blocks; ++k) read_block();
    while (in_.find_word()) read_entry();
    if (map_.entries.empty()) in_.fail_expecting("a boundary's type", "");
    return std::move(map_);
  }

 private:
  void skip_titles() {
    for (Scanner ahead = in_; ahead.find_word(); ahead.rest_of_line()) {
      const Scanner line = ahead;
      if (!parse_integer(ahead.word())) continue;
      in_ = line;
      return;
    }
    in_.fail("there is no count of blocks, so this is not a neutral map file");
  }

  /// Counted on from the last call, since a map may have many thousand lines.
  std::string place() {
    const std::string_view passed = counted_.substr(0, counted_.size() - in_.remaining().size());
    line_ += std::count(passed.begin(), passed.end(), '\n');
    counted_ = in_.remaining();
    return fmt::format("{}: line {}", map_.label, line_);
  }

  Index read_number(std::string_view what, std::int64_t most) {
    const std::int64_t number = in_.integer(what);
    if (number < 1 || number > most) in_.fail(fmt::format("{} is {}; it must be from 1 to {}", what, number, most));
    return static_cast<Index>(number);
  }

  void read_block() {
    in_.find_word();
    MapBlock& block = map_.blocks[read_number("the block's number", std::ssize(map_.blocks)) - 1];
    if (!block.place.empty()) in_.fail("this block is listed twice");
    block.place = place();
    for (int d = 0; d < 3; ++d) {
      block.size[d] = read_number(fmt::format("{}DIM", "IJK"[d]), std::numeric_limits<Index>::max());
    }
    in_.rest_of_line();
  }

  std::string read_type() {
    const std::string_view rest = in_.remaining();
    if (!rest.starts_with('\'')) return clean_name(in_.word());
    const std::size_t end = rest.find_first_of("'\n", 1);
    if (end == std::string_view::npos || rest[end] != '\'') in_.fail("the type's quotation mark is not closed");
    in_.advance(end + 1);
    return clean_name(rest.substr(1, end - 1));
  }

  /// Faces 1 to 6 are kmin, kmax, imin, imax, jmin and jmax. The two ranges are of the next indices in cyclic order.
  MapPatch read_patch() {
    MapPatch patch;
    patch.block = read_number("the block's number", std::ssize(map_.blocks)) - 1;
    const GridIndex& size = map_.blocks[patch.block].size;
    const int face = read_number("the face's number", 6) - 1;
    patch.axis = (face / 2 + 2) % 3;
    patch.low[patch.axis] = patch.high[patch.axis] = face % 2 == 0 ? 0 : size[patch.axis] - 1;
    for (const int d : {(patch.axis + 1) % 3, (patch.axis + 2) % 3}) {
      const Index start = read_number(fmt::format("the start in {}", "ijk"[d]), size[d]);
      const Index end = read_number(fmt::format("the end in {}", "ijk"[d]), size[d]);
      if (start == end && size[d] > 1) {
        in_.fail(fmt::format("{} runs from {} to {}, so this patch has no faces", "ijk"[d], start, end));
      }
      patch.low[d] = std::min(start, end) - 1;
      patch.high[d] = std::max(start, end) - 1;
    }
    return patch;
  }

  void read_entry() {
    MapEntry entry{place(), read_type(), {}};
    if (entry.type.empty()) in_.fail("the type is empty");
    entry.patches.push_back(read_patch());
    // Whether the second patch's indices are swapped need not be read: points are joined by their coordinates.
    if (Scanner ahead = in_; parse_integer(ahead.word()).value_or(0) != 0) entry.patches.push_back(read_patch());
    in_.rest_of_line();
    map_.entries.push_back(std::move(entry));
  }

  Scanner in_;
  NeutralMap map_;
  std::string_view counted_ = in_.remaining();
  std::ptrdiff_t line_ = 1;
};

}  // namespace

std::optional<std::filesystem::path> find_neutral_map(const std::filesystem::path& grid) {
  // For wing.x.bin: wing.x.nmf, wing.x.bin.nmf and wing.nmf, but not wing.nmf for wing.fine.x.
  std::vector<std::filesystem::path> stems{grid.stem(), grid.filename()};
  const std::string inner = lower_case(grid.stem().extension().string());
  if (inner == ".x" || inner == ".xyz" || inner == ".p3d" || inner == ".p2d") stems.push_back(grid.stem().stem());
  for (const std::filesystem::path& stem : stems) {
    for (const char* extension : {".nmf", ".NMF"}) {
      const std::filesystem::path path = grid.parent_path() / (stem.string() + extension);
      if (std::error_code ignored; exists(path, ignored)) return path;
    }
  }
  return std::nullopt;
}

NeutralMap read_neutral_map(const std::filesystem::path& path) {
  return MapParser(without_punctuation(read_text(path)), path.string()).parse();
}

}  // namespace fluctus
