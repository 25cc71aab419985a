#pragma once

#include <algorithm>

#include "base/simd/vec.hpp"

// Moves records of doubles, one for each lane, between memory and packs. Whole records are loaded and transposed in
// registers, which is several times as fast as the processors' gather instructions.
namespace fluctus {

template <class Real>
using LaneNodes = std::array<Index, lanes<Real>>;

using Quad = double __attribute__((vector_size(32)));

inline Quad load_quad(const double* from) {
  Quad quad;
  std::memcpy(&quad, from, sizeof quad);
  return quad;
}

inline void store_quad(const Quad& quad, double* to) { std::memcpy(to, &quad, sizeof quad); }

/// columns[k] gets, in each lane, entry k of the four that row(lane) points to.
template <class Real, class Row>
void rows_to_columns(const Row& row, Real* columns) {
#if defined(__AVX512F__)
  if constexpr (lanes<Real> == 8) {
    const auto pair = [&](int low, int high) {
      return _mm512_insertf64x4(_mm512_castpd256_pd512(load_quad(row(low))), load_quad(row(high)), 1);
    };
    const __m512d a = pair(0, 2), b = pair(1, 3), c = pair(4, 6), d = pair(5, 7);
    const __m512d even_ab = _mm512_unpacklo_pd(a, b), even_cd = _mm512_unpacklo_pd(c, d);
    const __m512d odd_ab = _mm512_unpackhi_pd(a, b), odd_cd = _mm512_unpackhi_pd(c, d);
    columns[0] = _mm512_shuffle_f64x2(even_ab, even_cd, 0x88);
    columns[1] = _mm512_shuffle_f64x2(odd_ab, odd_cd, 0x88);
    columns[2] = _mm512_shuffle_f64x2(even_ab, even_cd, 0xdd);
    columns[3] = _mm512_shuffle_f64x2(odd_ab, odd_cd, 0xdd);
    return;
  }
#elif defined(__AVX__)
  if constexpr (lanes<Real> == 4) {
    // Halves are joined as they are loaded, since a shuffle across a register's halves is slow on some processors.
    const auto joined = [&](int lane, int first) {
      return _mm256_loadu2_m128d(row(lane + 2) + first, row(lane) + first);
    };
#pragma GCC unroll 2
    for (int k = 0; k < 4; k += 2) {
      columns[k] = _mm256_unpacklo_pd(joined(0, k), joined(1, k));
      columns[k + 1] = _mm256_unpackhi_pd(joined(0, k), joined(1, k));
    }
    return;
  }
#endif
  for (int lane = 0; lane < lanes<Real>; ++lane) {
    const Quad quad = load_quad(row(lane));
    for (int k = 0; k < 4; ++k) set_lane(columns[k], lane, quad[k]);
  }
}

/// The inverse: row `lane` holds that lane of four columns.
template <class Real>
std::array<Quad, lanes<Real>> columns_to_rows(const Real* columns) {
  std::array<Quad, lanes<Real>> rows;
#if defined(__AVX512F__)
  if constexpr (lanes<Real> == 8) {
#pragma GCC unroll 2
    for (long first = 0; first < 8; first += 4) {
      const __m512i order =
          _mm512_setr_epi64(first, first + 1, first + 8, first + 9, first + 2, first + 3, first + 10, first + 11);
      const __m512d even = _mm512_permutex2var_pd(columns[0], order, columns[2]);
      const __m512d odd = _mm512_permutex2var_pd(columns[1], order, columns[3]);
      const __m512d a = _mm512_unpacklo_pd(even, odd), b = _mm512_unpackhi_pd(even, odd);
      rows[first] = _mm512_castpd512_pd256(a);
      rows[first + 1] = _mm512_castpd512_pd256(b);
      rows[first + 2] = _mm512_extractf64x4_pd(a, 1);
      rows[first + 3] = _mm512_extractf64x4_pd(b, 1);
    }
    return rows;
  }
#elif defined(__AVX__)
  if constexpr (lanes<Real> == 4) {
    const __m256d even_low = _mm256_unpacklo_pd(columns[0], columns[1]);
    const __m256d even_high = _mm256_unpacklo_pd(columns[2], columns[3]);
    const __m256d odd_low = _mm256_unpackhi_pd(columns[0], columns[1]);
    const __m256d odd_high = _mm256_unpackhi_pd(columns[2], columns[3]);
    rows[0] = _mm256_insertf128_pd(even_low, _mm256_castpd256_pd128(even_high), 1);
    rows[1] = _mm256_insertf128_pd(odd_low, _mm256_castpd256_pd128(odd_high), 1);
    rows[2] = _mm256_blend_pd(_mm256_castpd128_pd256(_mm256_extractf128_pd(even_low, 1)), even_high, 12);
    rows[3] = _mm256_blend_pd(_mm256_castpd128_pd256(_mm256_extractf128_pd(odd_low, 1)), odd_high, 12);
    return rows;
  }
#endif
  for (int lane = 0; lane < lanes<Real>; ++lane) {
    for (int k = 0; k < 4; ++k) rows[lane][k] = lane_of(columns[k], lane);
  }
  return rows;
}

/// Calls visit(lane, first, quad) with each lane's values four at a time. The last four may overlap those before.
template <class Real, int Count, class Visit>
void for_each_quad(const Vec<Real, Count>& values, const Visit& visit) {
#pragma GCC unroll 8
  for (int k = 0; k < Count; k += 4) {
    const int first = std::min(k, Count - 4);
    const auto rows = columns_to_rows(&values[first]);
#pragma GCC unroll 8
    for (int lane = 0; lane < lanes<Real>; ++lane) visit(lane, first, rows[lane]);
  }
}

/// The first Count values of each node's record.
template <class Real, int Count, int Stride = Count>
requires(!is_traced<Real>) Vec<Real, Count> gather(const double* records, const LaneNodes<Real>& nodes) {
  const auto record = [&](int lane) { return records + static_cast<std::ptrdiff_t>(nodes[lane]) * Stride; };
  Vec<Real, Count> values;
  if constexpr (lanes<Real> == 1 || Count < 4) {
    for (int k = 0; k < Count; ++k) {
      std::array<double, lanes<Real>> column;
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes<Real>; ++lane) column[lane] = record(lane)[k];
      std::memcpy(static_cast<void*>(&values[k]), column.data(), sizeof(Real));
    }
  } else {
#pragma GCC unroll 8
    for (int k = 0; k < Count; k += 4) {
      const int first = std::min(k, Count - 4);  // the last four may overlap those before
      rows_to_columns([&](int lane) { return record(lane) + first; }, &values[first]);
    }
  }
  return values;
}

/// Writes the first Count values of each node's record.
template <int Stride, class Real, int Count>
requires(!is_traced<Real>) void scatter(const Vec<Real, Count>& values, const LaneNodes<Real>& nodes, double* records) {
  const auto record = [&](int lane) { return records + static_cast<std::ptrdiff_t>(nodes[lane]) * Stride; };
  if constexpr (lanes<Real> == 1 || Count < 4) {
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      for (int k = 0; k < Count; ++k) record(lane)[k] = lane_of(values[k], lane);
    }
  } else {
    for_each_quad(values, [&](int lane, int first, const Quad& quad) { store_quad(quad, record(lane) + first); });
  }
}

/// Adds to each node's record, one lane after another, so that lanes may share a node.
template <class Real, int Count, int Stride = Count>
requires(!is_traced<Real>) void scatter_add(const Vec<Real, Count>& values, const LaneNodes<Real>& nodes,
                                            double* records) {
  constexpr int quads = lanes<Real> == 1 ? 0 : Count / 4;
  std::array<std::array<Quad, lanes<Real>>, quads> rows;
  for (int q = 0; q < quads; ++q) rows[q] = columns_to_rows(&values[4 * q]);
  const LaneNodes<Real> targets = nodes;
#pragma GCC unroll 8
  for (int lane = 0; lane < lanes<Real>; ++lane) {
    double* record = records + static_cast<std::ptrdiff_t>(targets[lane]) * Stride;
    for (std::ptrdiff_t q = 0; q < quads; ++q) store_quad(load_quad(record + 4 * q) + rows[q][lane], record + 4 * q);
    for (int k = 4 * quads; k < Count; ++k) record[k] += lane_of(values[k], lane);
  }
}

// Traced numbers take their derivatives from the shadows of what they write.
template <class Real, int Count, int Stride = Count>
requires is_traced<Real> Vec<Real, Count> gather(const double* records, const LaneNodes<Real>& nodes) {
  Vec<Real, Count> values;
  tape::read(records + static_cast<std::ptrdiff_t>(nodes[0]) * Stride, Count, values.values.data());
  return values;
}

template <int Stride, int Count>
void scatter(const Vec<Traced, Count>& values, const LaneNodes<Traced>& nodes, double* records) {
  double* record = records + static_cast<std::ptrdiff_t>(nodes[0]) * Stride;
  for (int k = 0; k < Count; ++k) record[k] = values[k].value;
  tape::seed(record, Count, values.values.data());
}

template <int Count>
void scatter_add(const Vec<Traced, Count>& values, const LaneNodes<Traced>& nodes, double* records) {
  double* record = records + static_cast<std::ptrdiff_t>(nodes[0]) * Count;
  for (int k = 0; k < Count; ++k) record[k] += values[k].value;
  tape::seed(record, Count, values.values.data());
}

/// Each lane's values in a row, in single precision.
template <class Real, int Count>
std::array<std::array<float, Count>, lanes<Real>> rounded_rows(const Vec<Real, Count>& values) {
  using Floats = float __attribute__((vector_size(16)));
  std::array<std::array<float, Count>, lanes<Real>> rounded;
  if constexpr (lanes<Real> == 1 || Count < 4) {
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      for (int k = 0; k < Count; ++k) rounded[lane][k] = static_cast<float>(lane_of(values[k], lane));
    }
  } else {
    for_each_quad(values, [&](int lane, int first, const Quad& quad) {
      const Floats floats = __builtin_convertvector(quad, Floats);
      std::memcpy(&rounded[lane][first], &floats, sizeof floats);
    });
  }
  return rounded;
}

/// The nodes from `first` on; lanes past `end` repeat the last.
template <class Real>
LaneNodes<Real> consecutive_nodes(Index first, Index end) {
  LaneNodes<Real> nodes;
#pragma GCC unroll 8
  for (int lane = 0; lane < lanes<Real>; ++lane) nodes[lane] = std::min(first + lane, end - 1);
  return nodes;
}

}  // namespace fluctus
