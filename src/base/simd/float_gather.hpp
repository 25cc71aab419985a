#pragma once

#include <utility>

#include "base/simd/gather.hpp"

// What gather.hpp does, for records of floats.
namespace fluctus {

namespace floats {

template <int Count>
struct Register {
  typedef float Type __attribute__((vector_size(4 * Count)));  // NOLINT(modernize-use-using): g++ drops the attribute
};
template <int Count>
using Lanes = typename Register<Count>::Type;
using Four = Lanes<4>;
using Whole = Lanes<lanes<FloatPack>>;

template <class Half, std::size_t... K>
auto join(const Half& low, const Half& high, std::index_sequence<K...> /*lanes*/) {
  return __builtin_shufflevector(low, high, K...);
}

/// The four floats at row(first), those at row(first + 4), and so on.
template <int Count, class Row>
Lanes<Count> load_rows(const Row& row, int first) {
  if constexpr (Count == 4) {
    Four four;
    std::memcpy(&four, row(first), sizeof four);
    return four;
#if defined(__AVX__)
  } else if constexpr (Count == 8) {
    return _mm256_loadu2_m128(row(first + 4), row(first));
#endif
  } else {
    return join(load_rows<Count / 2>(row, first), load_rows<Count / 2>(row, first + Count / 2),
                std::make_index_sequence<Count>());
  }
}

/// Shuffles each four lanes alike. Places 4 to 7 are those of b.
template <int P, int Q, int R, int S, std::size_t... K>
Whole shuffle(const Whole& a, const Whole& b, std::index_sequence<K...> /*lanes*/) {
  constexpr std::array places{P, Q, R, S};
  return __builtin_shufflevector(a, b, (K / 4 * 4 + places[K % 4] % 4 + places[K % 4] / 4 * sizeof...(K))...);
}

/// Of each four lanes by themselves.
inline std::array<Whole, 4> transposed(const Whole& a, const Whole& b, const Whole& c, const Whole& d) {
  constexpr auto all = std::make_index_sequence<lanes<FloatPack>>();
  const Whole low_ab = shuffle<0, 4, 1, 5>(a, b, all), low_cd = shuffle<0, 4, 1, 5>(c, d, all);
  const Whole high_ab = shuffle<2, 6, 3, 7>(a, b, all), high_cd = shuffle<2, 6, 3, 7>(c, d, all);
  return {shuffle<0, 1, 4, 5>(low_ab, low_cd, all), shuffle<2, 3, 6, 7>(low_ab, low_cd, all),
          shuffle<0, 1, 4, 5>(high_ab, high_cd, all), shuffle<2, 3, 6, 7>(high_ab, high_cd, all)};
}

/// Calls visit(lane, four) with that lane of four columns.
template <class Visit>
void for_each_row(const FloatPack* columns, const Visit& visit) {
  const auto rows = transposed(columns[0].data, columns[1].data, columns[2].data, columns[3].data);
  [&]<std::size_t... L>(std::index_sequence<L...>) {
    (visit(L,
           __builtin_shufflevector(rows[L % 4], rows[L % 4], L / 4 * 4, L / 4 * 4 + 1, L / 4 * 4 + 2, L / 4 * 4 + 3)),
     ...);
  }
  (std::make_index_sequence<lanes<FloatPack>>());
}

}  // namespace floats

/// gather() reads up to this many floats past a record.
inline constexpr int float_overread = 3;

/// The lanes of two packs, one after the other.
inline FloatPack rounded(const Pack& low, const Pack& high) {
#if defined(__AVX__) && !defined(__AVX512F__)
  return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
#else
  using Doubles = double __attribute__((vector_size(sizeof(Pack))));
  using Half = floats::Lanes<lanes<Pack>>;
  return floats::join(__builtin_convertvector(Doubles(low.data), Half),
                      __builtin_convertvector(Doubles(high.data), Half), std::make_index_sequence<lanes<FloatPack>>());
#endif
}

/// The same for each pack of a structure that holds nothing else, into its like of FloatPacks.
template <class Single, class Double>
void round_into(Single& result, const Double& low, const Double& high) {
  static_assert(sizeof(Single) == sizeof(Double));
#pragma GCC unroll 64
  for (std::size_t k = 0; k < sizeof(Double) / sizeof(Pack); ++k)
    reinterpret_cast<FloatPack*>(&result)[k] =
        rounded(reinterpret_cast<const Pack*>(&low)[k], reinterpret_cast<const Pack*>(&high)[k]);
}

inline LaneNodes<FloatPack> joined(const LaneNodes<Pack>& low, const LaneNodes<Pack>& high) {
  LaneNodes<FloatPack> nodes;
  std::memcpy(nodes.data(), low.data(), sizeof low);
  std::memcpy(nodes.data() + low.size(), high.data(), sizeof high);
  return nodes;
}

template <class Real, int Count, int Stride = Count>
requires is_single<Real> Vec<Real, Count> gather(const float* records, const LaneNodes<Real>& nodes) {
  Vec<Real, Count> values;
#pragma GCC unroll 8
  for (int first = 0; first < Count; first += 4) {
    const auto rows = [&](int lane) {
      return floats::load_rows<lanes<Real>>(
          [&](int l) { return records + static_cast<std::ptrdiff_t>(nodes[l]) * Stride + first; }, lane);
    };
    const auto columns = floats::transposed(rows(0), rows(1), rows(2), rows(3));
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      if (first + k < Count) values[first + k] = columns[k];
    }
  }
  return values;
}

template <int Stride, int Count>
void scatter(const Vec<FloatPack, Count>& values, const LaneNodes<FloatPack>& nodes, float* records) {
  const auto record = [&](int lane) { return records + static_cast<std::ptrdiff_t>(nodes[lane]) * Stride; };
  if constexpr (Count < 4) {
    for (int lane = 0; lane < lanes<FloatPack>; ++lane) {
      for (int k = 0; k < Count; ++k) record(lane)[k] = lane_of(values[k], lane);
    }
  } else {
#pragma GCC unroll 8
    for (int k = 0; k < Count; k += 4) {
      const int first = std::min(k, Count - 4);
      floats::for_each_row(&values[first],
                           [&](int lane, floats::Four row) { std::memcpy(record(lane) + first, &row, sizeof row); });
    }
  }
}

template <int Count>
requires(Count / 4 == 1) void scatter_add(const Vec<FloatPack, Count>& values, const LaneNodes<FloatPack>& nodes,
                                          float* records) {
  floats::for_each_row(&values[0], [&](int lane, floats::Four row) {
    float* record = records + static_cast<std::ptrdiff_t>(nodes[lane]) * Count;
    floats::Four sum;
    std::memcpy(&sum, record, sizeof sum);
    sum += row;
    std::memcpy(record, &sum, sizeof sum);
    for (int k = 4; k < Count; ++k) record[k] += lane_of(values[k], lane);
  });
}

}  // namespace fluctus
