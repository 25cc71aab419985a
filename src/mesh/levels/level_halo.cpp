#include "mesh/levels/level_halo.hpp"

#include <algorithm>

namespace fluctus {
namespace {

class ImageHalo final : public Halo {
 public:
  ImageHalo(const LevelPiece& level, bool has_velocity, std::unique_ptr<Halo> between_ranks)
      : level_(level), turning_(has_velocity ? level.grid.dimension : 0), between_ranks_(std::move(between_ranks)) {}

  [[nodiscard]] bool spans_ranks() const override { return between_ranks_ != nullptr; }
  void exchange(double* values, int width) override {
    if (between_ranks_) between_ranks_->exchange(values, width);
    repeat(values, width);
  }
  void exchange_floats(float* values, int width) override {
    if (between_ranks_) between_ranks_->exchange_floats(values, width);
    repeat(values, width);
  }

  void accumulate(double* values, int width) override {
    double* record = values + static_cast<std::ptrdiff_t>(level_.first_image()) * width;
    for (const Image& image : level_.images) {
      turn(image.motion.inverse(), record, width);
      for (int k = 0; k < width; ++k) values[static_cast<std::ptrdiff_t>(image.source) * width + k] += *record++;
    }
    if (between_ranks_) between_ranks_->accumulate(values, width);
  }

 private:
  template <class Value>
  void turn(const Motion& motion, Value* record, std::ptrdiff_t width) const {
    if (width <= turning_) return;
    Point vector{};
    std::copy_n(record + 1, turning_, vector.begin());
    vector = motion.turned(vector);
    for (int d = 0; d < turning_; ++d) record[1 + d] = static_cast<Value>(vector[d]);
  }

  template <class Value>
  void repeat(Value* values, std::ptrdiff_t width) const {
    Value* record = values + level_.first_image() * width;
    for (const Image& image : level_.images) {
      std::copy_n(values + image.source * width, width, record);
      turn(image.motion, record, width);
      record += width;
    }
  }

  const LevelPiece& level_;
  int turning_;  ///< how many components
  std::unique_ptr<Halo> between_ranks_;
};

}  // namespace

std::unique_ptr<Halo> make_level_halo(const LevelPiece& level, bool has_velocity, Communicator& communicator) {
  std::unique_ptr<Halo> between_ranks = level.distributed ? communicator.make_halo(level.halo) : nullptr;
  if (level.images.empty()) return between_ranks;
  return std::make_unique<ImageHalo>(level, has_velocity, std::move(between_ranks));
}

}  // namespace fluctus
