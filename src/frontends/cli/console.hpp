#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "studies/setup/context.hpp"

namespace fluctus {

/// Shows a command as it runs, and stops a solve on Ctrl-C.
class Console : public Listener {
 public:
  enum class Detail : std::uint8_t {
    silent,
    steps,   ///< a table of the cycles of one solve
    solves,  ///< a line for each solve
  };

  explicit Console(Detail detail);
  ~Console() override;
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  void set_up(const Setup& setup) override;
  void begin(const std::string& label, const FlowSolver& solver) override;
  bool step(const Step& step) override;
  void note(const std::string& text) override;
  void end(const Result& result) override;
  bool goes_on() override;
  void progress(const std::string& line) override { write(line + "\n"); }
  void solver_freed() override;

  /// Whether the case has walls and a free stream, so that lift and drag mean something.
  [[nodiscard]] bool has_forces() const { return has_forces_; }

 private:
  void write(const std::string& text);
  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::string row(const Step& step) const;
  void show_progress(const Step& step);
  void clear_progress();

  Detail detail_;
  bool on_terminal_;
  bool has_forces_ = false;
  bool is_gas_ = false;
  bool angle_varies_ = false;
  bool time_accurate_ = false;
  bool progress_shown_ = false;
  std::vector<std::int64_t> levels_shown_;
  std::string label_;
  std::optional<Step> unprinted_;
  Stopwatch since_row_;
  Stopwatch since_progress_;
};

}  // namespace fluctus
