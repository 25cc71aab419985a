#pragma once

#include <algorithm>
#include <cstdint>

#include "multigrid/small_block.hpp"

namespace fluctus::mg {

/// The values of a node of 4 or 5 unknowns.
struct Split {
  Float4 head{};
  float tail = 0;

  template <int N>
  static Split load(const float* from) {
    return {load_column<4>(from), N == 5 ? from[4] : 0};
  }
  template <int N>
  void store(float* to) const {
    store_column<4>(head, to);
    if constexpr (N == 5) to[4] = tail;
  }
  friend Split operator+(const Split& a, const Split& b) { return {a.head + b.head, a.tail + b.tail}; }
  friend Split operator-(const Split& a, const Split& b) { return {a.head - b.head, a.tail - b.tail}; }
};

constexpr bool can_pack(int width) { return width == 4 || width == 5; }

/// A block of 16-bit integers times one scale, in little more than half the bytes of floats. Each 32-bit word holds two
/// entries, so a shift and a conversion unpack them.
template <int N>
class PackedBlock {
 public:
  /// The entries are by columns.
  void set(const float* entries) {
    std::array<Float4, 2 * pairs> groups;
    for (std::size_t c = 0; c < N; ++c) groups[c] = load_column<4>(entries + c * N);
    if constexpr (N == 5) {
      groups[5] = Float4{entries[4], entries[9], entries[14], entries[19]};
      rest_[1] = entries[24];
    }
    set(groups);
  }
  void set(const SmallBlock<N>& block) {
    std::array<Float4, 2 * pairs> groups;
    for (int c = 0; c < N; ++c) groups[c] = __builtin_shufflevector(block.columns[c], block.columns[c], 0, 1, 2, 3);
    if constexpr (N == 5) {
      groups[5] = Float4{block.columns[0][4], block.columns[1][4], block.columns[2][4], block.columns[3][4]};
      rest_[1] = block.columns[4][4];
    }
    set(groups);
  }

  void get(float* entries) const {
    for (std::size_t c = 0; c < N; ++c) store_column<4>(rest_[0] * group(c), entries + c * N);
    if constexpr (N == 5) {
      for (int c = 0; c < 4; ++c) entries[c * N + 4] = rest_[0] * group(5)[c];
      entries[24] = rest_[1];
    }
  }

  [[nodiscard]] SmallBlock<N> unpacked() const {
    SmallBlock<N> block;
    if constexpr (N == 4) {
      for (int c = 0; c < N; ++c) block.columns[c] = rest_[0] * group(c);
    } else {
      const Float4 row = rest_[0] * group(5);
      for (int c = 0; c < N; ++c) {
        const float last = c < 4 ? row[c % 4] : rest_[1];
        block.columns[c] =
            __builtin_shufflevector(rest_[0] * group(c), Float4{last, last, last, last}, 0, 1, 2, 3, 4, 5, 6, 7);
      }
    }
    return block;
  }

  /// Products of several blocks, whose last row is summed only at the end.
  struct Sum {
    Float4 head{};
    Float4 row{};
    float corner = 0;

    void add(const PackedBlock& block, const float* x) {
      const Float4 even = block.group(0) * x[0] + block.group(2) * x[2];
      Float4 odd = block.group(1) * x[1] + block.group(3) * x[3];
      if constexpr (N == 5) {
        odd += block.group(4) * x[4];
        row += block.rest_[0] * (block.group(5) * load_column<4>(x));
        corner += block.rest_[1] * x[4];
      }
      head += block.rest_[0] * (even + odd);
    }
    [[nodiscard]] Split total() const {
      const Float4 halves = row + __builtin_shufflevector(row, row, 2, 3, 0, 1);
      return {head, N == 5 ? corner + (halves[0] + halves[1]) : 0};
    }
  };

 private:
  using Signed = std::int32_t __attribute__((vector_size(16)));
  using Words = std::uint32_t __attribute__((vector_size(16)));
  static constexpr std::size_t pairs = N == 5 ? 3 : 2;

  /// The heads of the columns, and then that of the last row.
  [[nodiscard]] Float4 group(std::size_t number) const {
    Words words;
    std::memcpy(&words, &words_[number / 2 * 4], sizeof words);
    return __builtin_convertvector(Signed(number % 2 == 0 ? words : words << 16), Float4);
  }

  void set(const std::array<Float4, 2 * pairs>& groups) {
    constexpr float largest_word = 2.147e9F;  // leaves room for rounding
    const auto larger = [](Float4 a, Float4 b) { return a > b ? a : b; };
    Float4 sizes{1e-28F, 1e-28F, 1e-28F, 1e-28F};
    for (const Float4& values : groups) sizes = larger(sizes, Float4(Words(values) & 0x7fffffffU));
    sizes = larger(sizes, __builtin_shufflevector(sizes, sizes, 2, 3, 0, 1));
    sizes = larger(sizes, __builtin_shufflevector(sizes, sizes, 1, 0, 3, 2));
    rest_[0] = sizes[0] * (1 / largest_word);
    const Float4 factor = largest_word / sizes;
    for (std::size_t p = 0; p < pairs; ++p) {
      const auto whole = [&](std::size_t k) {
        return Words(__builtin_convertvector(factor * groups[k], Signed)) + 0x8000U;
      };
      const Words low = whole(2 * p + 1) >> 16;
      const Words words = ((whole(2 * p) - low) & 0xffff0000U) | low;
      std::memcpy(&words_[4 * p], &words, sizeof words);
    }
  }

  std::array<std::uint32_t, 4 * pairs> words_;
  std::array<float, N - 3> rest_;  ///< the scale, and the last entry of 25
};

}  // namespace fluctus::mg
