#include <algorithm>
#include <memory>
#include <utility>

#include "base/numbers/shadows.hpp"
#include "base/numbers/traced.hpp"
#include "base/parallel/threads.hpp"

namespace fluctus {

/// One thread's record of operations.
class Tape {
 public:
  Tape(Shadows& shadows, int part, int parts) : dimension(shadows.dimension_) {
    for (Shadows::Region& region : shadows.regions_) {
      const std::size_t size = region.shadow.size();
      views_.push_back({region.first, region.shadow.data(), size, size * part / parts, size * (part + 1) / parts});
    }
    grow();
  }

  std::int32_t record(std::int32_t a, double by_a, std::int32_t b, double by_b) {
    if (size_ == capacity_) [[unlikely]]
      grow();
    operations_[size_] = {by_a, by_b, a, b};
    return size_++;
  }
  /// A second operand that is the result itself waits for no other sum.
  std::int32_t record(std::int32_t a, double by_a) { return record(a, by_a, size_, 0); }

  void read(const double* first, int count, Traced* values) {
    const View* view = view_of(first);
    for (int k = 0; k < count; ++k) values[k] = {first[k], view != nullptr ? record(size_, 0) : 0};
    if (view == nullptr) return;
    const auto at = static_cast<std::size_t>(first - view->first);
    for (int k = 0; k < count; ++k) {
      operations_[values[k].entry].a = input_mark;
      inputs_.push_back({view->shadow + at + k, values[k].entry, at + k >= view->own_begin && at + k < view->own_end});
    }
  }

  [[nodiscard]] const double* shadow_of(const double* first) const {
    const View* view = view_of(first);
    return view != nullptr ? view->shadow + (first - view->first) : nullptr;
  }

  void seed(std::int32_t entry, double derivative) { derivatives_[entry] += derivative; }

  void rewind() {
    double* derivatives = derivatives_.data();
    for (std::int32_t entry = size_ - 1; entry > 0; --entry) {
      const Operation& operation = operations_[entry];
      const double derivative = derivatives[entry];
      if (derivative == 0 || operation.a == input_mark) continue;
      derivatives[entry] = 0;
      derivatives[operation.a] += operation.by_a * derivative;
      derivatives[operation.b] += operation.by_b * derivative;
    }
    for (const Input& input : inputs_) {
      const double derivative = std::exchange(derivatives[input.entry], 0);
      if (input.is_own) {
        *input.shadow += derivative;
      } else if (derivative != 0) {
        postponed.emplace_back(input.shadow, derivative);
      }
    }
    inputs_.clear();
    size_ = 1;
  }

  int dimension;
  std::vector<std::pair<double*, double>> postponed;  ///< terms for another thread's part of a shadow

 private:
  struct Operation {
    double by_a;
    double by_b;
    std::int32_t a;
    std::int32_t b;
  };
  struct Input {
    double* shadow;
    std::int32_t entry;
    bool is_own;
  };
  struct View {
    const double* first;
    double* shadow;
    std::size_t size;
    std::size_t own_begin;
    std::size_t own_end;
  };
  static constexpr std::int32_t input_mark = -1;

  [[nodiscard]] const View* view_of(const double* address) const {
    for (const View& view : views_) {
      const std::uintptr_t offset =
          reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(view.first);
      if (offset < view.size * sizeof(double)) return &view;
    }
    return nullptr;
  }

  [[gnu::noinline]] void grow() {
    capacity_ = 2 * capacity_ + 1024;
    operations_.resize(capacity_);
    derivatives_.resize(capacity_);
  }

  std::int32_t size_ = 1;
  std::int32_t capacity_ = 0;
  std::vector<Operation> operations_;
  std::vector<double> derivatives_;
  std::vector<Input> inputs_;
  std::vector<View> views_;
};

namespace {

/// Null outside Shadows::pull_back, where every traced number is a constant. The model spares a call at each use.
[[gnu::tls_model("initial-exec")]] thread_local Tape* thread_tape = nullptr;

[[gnu::always_inline]] inline Traced result(double value, std::int32_t a, double by_a) {
  if (a == 0 || by_a == 0) return value;
  return {value, thread_tape->record(a, by_a)};
}

[[gnu::always_inline]] inline Traced result(double value, std::int32_t a, double by_a, std::int32_t b, double by_b) {
  if (a == 0) return result(value, b, by_b);
  if (b == 0) return result(value, a, by_a);
  return {value, thread_tape->record(a, by_a, b, by_b)};
}

}  // namespace

Traced operator+(Traced a, Traced b) noexcept {
  if (a.entry == 0 || b.entry == 0) return {a.value + b.value, a.entry | b.entry};
  return {a.value + b.value, thread_tape->record(a.entry, 1, b.entry, 1)};
}

Traced operator-(Traced a, Traced b) noexcept {
  return b.entry == 0 ? Traced(a.value - b.value, a.entry) : result(a.value - b.value, a.entry, 1, b.entry, -1);
}

Traced operator*(Traced a, Traced b) noexcept { return result(a.value * b.value, a.entry, b.value, b.entry, a.value); }

Traced operator/(Traced a, Traced b) noexcept {
  const double inverse = 1 / b.value;
  const double quotient = a.value / b.value;
  return result(quotient, a.entry, inverse, b.entry, -quotient * inverse);
}

Traced function_of(Traced x, double value, double slope) noexcept { return result(value, x.entry, slope); }

Traced sqrt(Traced x) noexcept {
  const double root = sqrt(x.value);
  return result(root, x.entry, root > 0 ? 0.5 / root : 0);
}

Traced abs(Traced x) noexcept { return x.value > 0 ? x : result(-x.value, x.entry, x.value < 0 ? -1 : 0); }

void tape::read(const double* first, int count, Traced* values) {
  if (thread_tape != nullptr) return thread_tape->read(first, count, values);
  std::copy_n(first, count, values);
}

Triple<Traced> tape::read(const Point& point) {
  Triple<Traced> values = constant<Traced>(point);
  if (thread_tape != nullptr) thread_tape->read(point.data(), thread_tape->dimension, values.data());
  return values;
}

void tape::seed(const double* first, int count, const Traced* values) {
  const double* shadow = thread_tape != nullptr ? thread_tape->shadow_of(first) : nullptr;
  for (int k = 0; shadow != nullptr && k < count; ++k) thread_tape->seed(values[k].entry, shadow[k]);
}

void tape::seed(Traced output, double derivative) { thread_tape->seed(output.entry, derivative); }

const double* tape::shadow_of(const double* first) { return thread_tape->shadow_of(first); }

bool tape::is_seeded(const double* first, int count) {
  const double* shadow = thread_tape->shadow_of(first);
  return shadow != nullptr && std::any_of(shadow, shadow + count, [](double derivative) { return derivative != 0; });
}

void tape::rewind() {
  if (thread_tape != nullptr) thread_tape->rewind();
}

double* Shadows::watch(const void* first, std::size_t bytes) {
  if (bytes == 0) return nullptr;
  const auto known = std::ranges::find(regions_, first, &Region::first);
  if (known != regions_.end()) return known->shadow.data();
  return regions_.emplace_back(Region{static_cast<const double*>(first), std::vector<double>(bytes / sizeof(double))})
      .shadow.data();
}

void Shadows::forget_after(const void* first) {
  while (regions_.back().first != first) regions_.pop_back();
}

double& Shadows::operator[](const double& watched) {
  const auto region = std::ranges::find_if(regions_, [&](const Region& candidate) {
    return std::less_equal()(candidate.first, &watched) &&
           std::less()(&watched, candidate.first + candidate.shadow.size());
  });
  return region->shadow[&watched - region->first];
}

void Shadows::pull_back(int parts, const std::function<void(int)>& body) {
  std::vector<std::vector<std::pair<double*, double>>> postponed(parts);
  for_each_part(parts, [&](int part) {
    Tape own(*this, part, parts);
    const std::unique_ptr<Tape, void (*)(Tape*)> tie(thread_tape = &own, [](Tape*) { thread_tape = nullptr; });
    body(part);
    postponed[part] = std::move(own.postponed);
  });
  for (const auto& terms : postponed) {
    for (const auto& [shadow, term] : terms) *shadow += term;
  }
}

void Shadows::pull_back(const std::function<void(int)>& body) { pull_back(threads_, body); }

void Shadows::pull_back_alone(const std::function<void()>& body) {
  pull_back(1, [&](int) { body(); });
}

}  // namespace fluctus
