#include "studies/optimize/design_files.hpp"

#include <nlohmann/json.hpp>

#include "base/files/text_file.hpp"
#include "outputs/surface.hpp"
#include "studies/results/json.hpp"

namespace fluctus {

std::string signature_of(const Mesh& mesh, const std::vector<Point>& some_displacements, std::size_t flights) {
  double extent = 0;
  double motion = 0;
  for (std::size_t k = 0; k < mesh.points.size(); ++k) {
    if (some_displacements[k] != Point{}) extent += norm(mesh.points[k]);
    motion += norm(some_displacements[k]);
  }
  return fmt::format("{} nodes, {} flights, {:.7g}, {:.5g}", mesh.points.size(), flights, extent, motion);
}

std::string design_state_text(const DesignState& state) {
  nlohmann::ordered_json json{{"format_version", json_format_version},
                              {"signature", state.signature},
                              {"variables", state.variables},
                              {"alphas", state.alphas}};
  for (const DesignStep& step : state.steps) {
    std::vector<Point> forces;
    for (const auto& [cl, cd, cm] : step.forces) forces.push_back({cl, cd, cm});
    json["steps"].push_back({{"iteration", step.iteration},
                             {"objective", step.objective},
                             {"forces", forces},
                             {"alphas", step.alphas},
                             {"volume", step.volume},
                             {"feasible", step.is_feasible}});
  }
  return json.dump() + "\n";
}

DesignState read_design_state(const std::filesystem::path& path, const std::string& signature, std::size_t variables,
                              std::size_t flights) {
  const auto refuse_state = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}\nleave out --resume to start anew", path.string(), cause));
  };
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) refuse_state("there is no search to resume");
  DesignState state;
  bool is_whole = true;
  try {
    const nlohmann::ordered_json json = nlohmann::ordered_json::parse(read_text(path));
    if (json.at("format_version") > json_format_version) refuse_state("a later release wrote it");
    state = {json.at("signature"), json.at("variables"), json.at("alphas"), {}};
    for (const auto& entry : json.at("steps")) {
      DesignStep& step = state.steps.emplace_back(DesignStep{entry.at("iteration"),
                                                             entry.at("objective"),
                                                             {},
                                                             entry.at("alphas"),
                                                             entry.at("volume"),
                                                             entry.at("feasible")});
      for (const auto& forces : entry.at("forces")) step.forces.push_back({forces.at(0), forces.at(1), forces.at(2)});
      is_whole = is_whole && step.forces.size() == flights && step.alphas.size() == flights;
    }
  } catch (const nlohmann::json::exception& error) {
    refuse_state(fmt::format("it is damaged: {}", error.what()));
  }
  if (state.signature != signature)
    refuse_state("that search had another mesh, other variables or other flight conditions");
  if (!is_whole || state.steps.empty() || state.variables.size() != variables || state.alphas.size() != flights)
    refuse_state("it is damaged: a list has the wrong length");
  return state;
}

std::string design_csv(const std::vector<DesignStep>& steps) {
  std::string text = "iteration,cl,cd,cm,alpha,area,feasible,objective";
  for (std::size_t k = 1; k < steps.front().forces.size(); ++k)
    text += fmt::format(",cl_{0},cd_{0},cm_{0},alpha_{0}", k + 1);
  for (const DesignStep& step : steps) {
    const auto flight = [&](std::size_t k) {
      return fmt::format("{},{},{},{}", step.forces[k].cl, step.forces[k].cd, step.forces[k].cm, step.alphas[k]);
    };
    text += fmt::format("\n{},{},{},{:d},{}", step.iteration, flight(0), step.volume, step.is_feasible, step.objective);
    for (std::size_t k = 1; k < step.forces.size(); ++k) text += "," + flight(k);
  }
  return text + "\n";
}

std::string airfoil_text(const Mesh& mesh, const std::vector<Face>& faces, const std::string& title) {
  if (mesh.dimension != 2) return "";
  std::vector<BoundaryCurve> curves = boundary_curves(mesh, faces);
  if (curves.size() != 1 || !curves[0].closed) return "";
  curves[0].nodes.push_back(curves[0].nodes.front());
  std::string text = fmt::format("Optimised from {}\n", clean_name(title));
  for (const Index node : curves[0].nodes)
    text += fmt::format("{:.12g} {:.12g}\n", mesh.points[node][0], mesh.points[node][1]);
  return text;
}

}  // namespace fluctus
