#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fluctus/case.hpp"
#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// Hears of each cycle, Newton step or time step, and returns whether to go on.
using OnStep = std::function<bool(const Step&)>;
/// Hears what the program would print as a note, such as a repair to the mesh or a return to the last good state.
using OnNote = std::function<void(const std::string&)>;

/// Asked now and then while an adjoint is solved; returns whether to go on.
using OnWait = std::function<bool()>;

/// What is left out stays as the last solve, or else the case, had it.
struct Condition {
  std::optional<double> mach{};
  std::optional<double> alpha{};  ///< in degrees
  std::optional<double> cl{};     ///< instead of an angle
};

/// The nodes of one wall, in the order of surface.csv.
struct WallNodes {
  std::string boundary;
  std::vector<Index> nodes;
};

/// Keeps a case's mesh, levels and flow, so that each solve starts from the one before. It writes no files unless it is
/// asked to save. One thread at a time may use it.
class Solver {
 public:
  explicit Solver(const Case& flow_case, const OnNote& on_note = {});
  /// On this mesh, whatever mesh the case names.
  Solver(const Case& flow_case, const Mesh& mesh, const OnNote& on_note = {});
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// A solve that does not converge returns too, and its status says why.
  Result solve(const Condition& condition = {}, const OnStep& on_step = {}, const OnNote& on_note = {});
  /// The derivatives of "cl", "cd" or "cm" at the last solve. An adjoint that does not converge returns too.
  std::vector<Gradient> gradient(const std::vector<std::string>& of = {"cl", "cd", "cm"}, const OnWait& on_wait = {});
  /// A solver of the same case on this mesh with other points, which starts from this one's flow.
  [[nodiscard]] Solver moved(const std::vector<Point>& points) const;
  /// The next solve starts from the initial state.
  void reset();
  /// Frees the levels and the flow. Results can still be saved, and a further solve starts anew.
  void release();

  [[nodiscard]] const Mesh& mesh() const;
  [[nodiscard]] std::vector<WallNodes> walls() const;

  // These take any result of this solver.

  /// The text of summary.json.
  [[nodiscard]] std::string summary(const Result& result) const;
  /// Writes the files of `fluctus run`.
  void save(const Result& result, const std::string& folder);

 private:
  struct Parts;
  explicit Solver(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace fluctus
