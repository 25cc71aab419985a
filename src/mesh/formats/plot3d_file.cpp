#include "mesh/formats/plot3d_file.hpp"

#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/formats/byte_order.hpp"
#include "mesh/formats/scanner.hpp"

namespace fluctus {
namespace {

/// Numbers by their place: a byte offset in a binary file, a count in a text.
struct Stream {
  std::size_t size = 0;
  std::size_t integer_width = 1;
  std::size_t real_width = 1;
  std::function<double(std::size_t)> integer;  ///< 0 beyond what has been read
  std::function<double(std::size_t)> real;
};

struct Layout {
  std::vector<GridBlock> blocks;
  std::size_t header = 0;  ///< its length
  std::size_t points = 0;
  int coordinates = 0;
  bool blanking = false;

  [[nodiscard]] std::size_t size(const Stream& in) const {
    return header + points * (coordinates * in.real_width + (blanking ? in.integer_width : 0));
  }
};

std::optional<Layout> read_header(const Stream& in, bool counted, int indices) {
  Layout layout;
  const auto next = [&] {
    const double value = in.integer(layout.header);
    layout.header += in.integer_width;
    return value >= 1 && value <= std::numeric_limits<Index>::max() && value == std::floor(value) ? value : 0;
  };
  for (auto left = static_cast<Index>(counted ? next() : 1); left > 0; --left) {
    GridBlock block{{1, 1, 1}, static_cast<Index>(layout.points)};
    double points = 1;
    for (int d = 0; d < indices; ++d) points *= block.size[d] = static_cast<Index>(next());
    if (points < 4 || points + block.first_node > std::numeric_limits<Index>::max()) return std::nullopt;
    layout.points += static_cast<std::size_t>(points);
    layout.blocks.push_back(block);
  }
  layout.coordinates = indices;
  // A leading 1 is the count of blocks.
  if (layout.blocks.empty() || (!counted && layout.blocks[0].size[0] == 1)) return std::nullopt;
  return layout;
}

/// The ways to read the header, the longest first.
std::vector<Layout> possible_layouts(const Stream& in) {
  std::vector<Layout> layouts;
  for (const bool counted : {true, false}) {
    for (const int indices : {3, 2}) {
      if (std::optional<Layout> layout = read_header(in, counted, indices)) layouts.push_back(std::move(*layout));
    }
  }
  return layouts;
}

std::optional<Layout> fitting_layout(const Stream& in) {
  for (Layout& layout : possible_layouts(in)) {
    for (const bool blanking : {false, true}) {
      layout.blanking = blanking;
      if (layout.size(in) == in.size) return layout;
    }
    // Some 2D texts give nk = 1 but no z.
    layout.blanking = false;
    layout.coordinates = 2;
    const auto flat = [](const GridBlock& block) { return block.size[2] == 1; };
    const bool text = in.real_width == 1;
    if (text && layout.size(in) == in.size && std::all_of(layout.blocks.begin(), layout.blocks.end(), flat))
      return layout;
  }
  return std::nullopt;
}

Plot3dFile read_points(const Stream& in, const Layout& layout, const std::string& label) {
  Plot3dFile file{layout.blocks, std::vector<Point>(layout.points)};
  std::size_t at = layout.header;
  for (const GridBlock& block : layout.blocks) {
    const Index end = block.first_node + block.size[0] * block.size[1] * block.size[2];
    for (int d = 0; d < layout.coordinates; ++d) {
      for (Index node = block.first_node; node < end; ++node, at += in.real_width) file.points[node][d] = in.real(at);
    }
    for (Index node = block.first_node; layout.blanking && node < end; ++node, at += in.integer_width) {
      if (in.integer(at) != 0 && in.integer(at) == std::floor(in.integer(at))) continue;
      throw InputError(
          fmt::format("{}: block {} has blanked points (iblank 0), or more arrays than its header announces\n"
                      "overset grids are not supported: give blocks that meet point to point",
                      label, &block - layout.blocks.data() + 1));
    }
  }
  return file;
}

/// `bytes` may be only the start of `size` bytes.
Stream binary_stream(std::string_view bytes, std::size_t size, bool swapped, std::size_t real_width) {
  return {size, 4, real_width,
          [=](std::size_t at) { return at + 4 <= bytes.size() ? load<std::int32_t>(&bytes[at], swapped) : 0; },
          [=](std::size_t at) {
            return real_width == 8 ? load<double>(&bytes[at], swapped) : load<float>(&bytes[at], swapped);
          }};
}

/// Fortran puts a record's length before and after it.
struct Framing {
  std::size_t width;
  bool swapped;

  /// The length of the whole record at `at`, if there is one.
  [[nodiscard]] std::optional<std::size_t> length_at(std::string_view bytes, std::size_t at) const {
    const auto mark = [&](std::size_t place) -> std::size_t {
      // The parts of a record of over 2 GB have negative marks.
      return width == 8 ? load<std::uint64_t>(&bytes[place], swapped)
                        : std::abs(std::int64_t{load<std::int32_t>(&bytes[place], swapped)});
    };
    if (bytes.size() - at < 2 * width) return std::nullopt;
    const std::size_t length = mark(at);
    if (length > bytes.size() - at - 2 * width || mark(at + width + length) != length) return std::nullopt;
    return length;
  }
};

std::optional<Framing> framing_of(std::string_view bytes) {
  for (const Framing framing : {Framing{8, false}, Framing{8, true}, Framing{4, false}, Framing{4, true}}) {
    const std::size_t first = framing.length_at(bytes, 0).value_or(0);
    if (first == 4 || first == 8 || first == 12) return framing;
  }
  return std::nullopt;
}

void remove_record_marks(std::string& bytes, const Framing& framing, const std::string& label) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::optional<std::size_t> length = framing.length_at(bytes, at);
    if (!length) {
      throw InputError(fmt::format(
          "{}: the Fortran record at byte {} is incomplete\nthe file may be cut short: copy or export it again", label,
          at));
    }
    std::copy_n(&bytes[at + framing.width], *length, &bytes[kept]);
    kept += *length;
    at += *length + 2 * framing.width;
  }
  bytes.resize(kept);
}

std::optional<Stream> fitting_binary_stream(std::string_view bytes, std::size_t size) {
  for (const bool swapped : {false, true}) {
    for (const std::size_t real_width : {8, 4}) {
      Stream in = binary_stream(bytes, size, swapped, real_width);
      if (fitting_layout(in)) return in;
    }
  }
  return std::nullopt;
}

/// Takes Fortran's list-directed forms too: commas, and 20*0.5 for twenty equal numbers.
std::vector<double> read_numbers(std::string text, const std::string& label) {
  const std::size_t most = 64 * text.size();
  std::replace(text.begin(), text.end(), ',', ' ');
  Scanner in(text, label, "#!%");
  std::vector<double> numbers;
  while (in.find_word()) {
    const std::string_view word = in.word();
    const std::size_t star = word.find('*');
    const std::int64_t repeats = star == std::string_view::npos ? 1 : parse_integer(word.substr(0, star)).value_or(0);
    const std::optional<double> value = parse_number(word.substr(star + 1));
    if (!value || repeats < 1) in.fail_expecting("a number", word);
    if (numbers.size() + repeats > most)
      in.fail(excerpt(word) + " stands for more numbers than a file of this size may");
    numbers.insert(numbers.end(), repeats, *value);
  }
  return numbers;
}

Stream text_stream(const std::vector<double>& numbers) {
  const auto at = [&numbers](std::size_t place) { return place < numbers.size() ? numbers[place] : 0; };
  return {numbers.size(), 1, 1, at, at};
}

[[noreturn]] void refuse_size(const Stream& in, const std::string& label, std::string_view unit) {
  const std::vector<Layout> layouts = possible_layouts(in);
  if (layouts.empty()) {
    throw InputError(label +
                     ": this is not a Plot3D grid: it does not start with the sizes of its blocks, or they "
                     "add up to more than 2147483647 points");
  }
  const auto misfit = [&](const Layout& layout) {
    return std::abs(std::log(double(layout.size(in)) / double(in.size)));
  };
  const Layout& layout = *std::min_element(layouts.begin(), layouts.end(),
                                           [&](const Layout& a, const Layout& b) { return misfit(a) < misfit(b); });
  throw InputError(
      fmt::format("{}: the header announces {} points in {}D, which takes {} {}, but the file has {}\n"
                  "it may be cut short, have decimal commas, or hold a Plot3D solution and not a grid",
                  label, layout.points, layout.coordinates, layout.size(in), unit, in.size));
}

}  // namespace

bool looks_like_plot3d(std::string_view start, std::size_t file_size) {
  if (framing_of(start) || fitting_binary_stream(start, file_size)) return true;
  std::string text = decode_text(std::string(start));
  const bool whole = start.size() == file_size;
  if (!whole) text.resize(text.find_last_of(" ,\t\n") + 1);
  try {
    const std::vector<double> numbers = read_numbers(std::move(text), "");
    const Stream in = text_stream(numbers);
    if (whole) return fitting_layout(in).has_value();
    const std::vector<Layout> layouts = possible_layouts(in);
    return std::any_of(layouts.begin(), layouts.end(),
                       [&](const Layout& layout) { return layout.size(in) < file_size; });
  } catch (const InputError&) {
    return false;
  }
}

Plot3dFile decode_plot3d(std::string bytes, const std::string& label) {
  std::optional<Stream> binary = fitting_binary_stream(bytes, bytes.size());
  if (const std::optional<Framing> framing = framing_of(bytes); framing && !binary) {
    remove_record_marks(bytes, *framing, label);
    binary =
        fitting_binary_stream(bytes, bytes.size()).value_or(binary_stream(bytes, bytes.size(), framing->swapped, 8));
  }
  const std::vector<double> numbers =
      binary ? std::vector<double>() : read_numbers(decode_text(std::move(bytes)), label);
  const Stream in = binary ? *binary : text_stream(numbers);
  const std::optional<Layout> layout = fitting_layout(in);
  if (!layout) refuse_size(in, label, binary ? "bytes in double precision" : "numbers");
  return read_points(in, *layout, label);
}

}  // namespace fluctus
