#include "mesh/formats/exodus_steps.hpp"

#include <algorithm>

#include "base/files/text_file.hpp"
#include "mesh/cell_weights.hpp"
#include "mesh/prepare.hpp"

namespace fluctus {
namespace {

/// A solution lists here the variables that it only carries, so that a run on it can tell them from stale results.
constexpr const char* carried_attribute = "fluctus_carried_variables";

/// A node of a higher-order cell that is not a corner, and so takes no part in the solution.
struct MidNode {
  Index node;
  int corner_count;
  std::array<Index, max_cell_nodes> corners;
  std::array<double, max_cell_nodes> weights;
};

std::vector<MidNode> mid_nodes_of(const Mesh& mesh, const ExodusLayout& layout) {
  std::vector<MidNode> mid_nodes;
  std::vector<bool> known;
  for (const ExodusBlock& block : layout.blocks) {
    const ElementKind kind = kind_of(block).value_or(ElementKind{});
    if (!kind.type || kind.dimension != mesh.dimension || kind.corners == block.nodes_per_element) continue;
    if (known.empty()) known = used_nodes(mesh);
    for (std::size_t at = 0; at < block.nodes.size(); at += block.nodes_per_element) {
      MidNode mid{0, kind.corners, {}, {}};
      for (int k = 0; k < kind.corners; ++k) mid.corners[k] = block.nodes[at + k] - 1;
      CellPoints cell;
      gather(mesh.points, mid.corners.data(), kind.corners, cell);
      for (int k = kind.corners; k < block.nodes_per_element; ++k) {
        mid.node = block.nodes[at + k] - 1;
        if (known[mid.node]) continue;
        known[mid.node] = true;
        mid.weights = weights_in_cell(*kind.type, cell, mesh.points[mid.node]).weights;
        mid_nodes.push_back(mid);
      }
    }
  }
  return mid_nodes;
}

std::vector<double> with_mid_nodes(std::vector<double> values, const std::vector<MidNode>& mid_nodes) {
  for (const MidNode& mid : mid_nodes) {
    values[mid.node] = 0;
    for (int k = 0; k < mid.corner_count; ++k) values[mid.node] += mid.weights[k] * values[mid.corners[k]];
  }
  return values;
}

bool is_our_solution(const ExodusExtras& extras) {
  const std::vector<std::string> globals = extras.variable_names(EX_GLOBAL);
  return std::find(globals.begin(), globals.end(), "format_version") != globals.end();
}

}  // namespace

ExodusSteps::ExodusSteps(std::span<const Snapshot> steps, const ExodusExtras* extras)
    : steps_(steps), extras_(extras), source_steps_(steps.size(), extras != nullptr ? extras->steps() : 0) {
  if (steps.empty()) return;
  nodal_.own = exodus_names_of(steps[0].fields);
  global_.own = exodus_names_of(steps[0].globals);
  if (!steps[0].global("format_version")) global_.own.emplace_back("format_version");
  if (extras == nullptr) return;
  carry(EX_NODAL, nodal_, !is_our_solution(*extras));
  carry(EX_GLOBAL, global_, !is_our_solution(*extras));
}

ExodusSteps::ExodusSteps(const ExodusExtras& extras) : extras_(&extras) {
  for (int step = is_our_solution(extras) ? extras.steps() : 1; step <= extras.steps(); ++step) {
    source_steps_.push_back(step);
  }
  carry(EX_NODAL, nodal_, true);
  carry(EX_GLOBAL, global_, true);
}

void ExodusSteps::carry(ex_entity_type type, Variables& variables, bool everything) const {
  const std::string once_carried = extras_->text_attribute(carried_attribute);
  int number = 0;
  for (const std::string& name : extras_->variable_names(type)) {
    ++number;
    // Some readers ignore the case of names.
    const auto replaces = [&](const std::string& own) { return lower_case(own) == lower_case(trim(name)); };
    if (std::any_of(variables.own.begin(), variables.own.end(), replaces)) continue;
    if (!everything && once_carried.find('\n' + name + '\n') == std::string::npos) continue;
    variables.carried.push_back(name);
    variables.carried_numbers.push_back(number);
  }
}

std::vector<std::string> ExodusSteps::names(ex_entity_type type) const {
  const Variables& variables = type == EX_NODAL ? nodal_ : global_;
  std::vector<std::string> all = variables.own;
  all.insert(all.end(), variables.carried.begin(), variables.carried.end());
  return all;
}

void ExodusSteps::define(int file) const {
  // The library writes a name only up to its end; without filling, stale bytes of the file would follow it.
  int fill_mode = NC_NOFILL;
  check_netcdf(nc_set_fill(file, NC_FILL, &fill_mode));
  for (const ex_entity_type type : {EX_GLOBAL, EX_NODAL}) {
    std::vector<std::string> all = names(type);
    if (all.empty()) continue;
    const int count = static_cast<int>(all.size());
    check_written(ex_put_variable_param(file, type, count));
    check_written(ex_put_variable_names(file, type, count, pointers_to(all).data()));
  }
  check_netcdf(nc_set_fill(file, fill_mode, &fill_mode));
  if (steps_.empty() || (nodal_.carried.empty() && global_.carried.empty())) return;
  std::string list = "\n";
  for (const Variables* variables : {&nodal_, &global_}) {
    for (const std::string& name : variables->carried) list += name + '\n';
  }
  check_netcdf(nc_redef(file));
  check_netcdf(nc_put_att_text(file, NC_GLOBAL, carried_attribute, list.size(), list.data()));
  check_netcdf(nc_enddef(file));
}

void ExodusSteps::write_globals(int file, int number, const Snapshot* step, int source_step) const {
  std::vector<double> values;
  for (const std::string& name : global_.own) {
    values.push_back(name == "format_version" ? solution_format_version : step->global(name).value_or(0));
  }
  if (!global_.carried.empty()) {
    const std::vector<double> held = extras_->global_values(source_step);
    for (const int variable : global_.carried_numbers) values.push_back(held[variable - 1]);
  }
  if (!values.empty()) check_written(ex_put_glob_vars(file, number, static_cast<int>(values.size()), values.data()));
}

void ExodusSteps::write(int file, const Mesh& mesh, const ExodusLayout& layout, const FieldPieces& pieces) const {
  const std::size_t nodes = layout.header_nodes.value_or(mesh.points.size());
  const std::vector<MidNode> mid_nodes = steps_.empty() ? std::vector<MidNode>() : mid_nodes_of(mesh, layout);
  for (int number = 1; number <= std::ssize(source_steps_); ++number) {
    const Snapshot* step = steps_.empty() ? nullptr : &steps_[number - 1];
    const int source_step = source_steps_[number - 1];
    const double time = step != nullptr ? step->time : extras_->time(source_step);
    check_written(ex_put_time(file, number, &time));
    write_globals(file, number, step, source_step);
    int variable = 0;
    const PutValues put = [&](std::int64_t first, const std::vector<double>& values) {
      check_written(
          ex_put_partial_var(file, number, EX_NODAL, variable, 1, first + 1, std::ssize(values), values.data()));
    };
    for (std::size_t k = 0; k < nodal_.own.size(); ++k) {
      ++variable;
      if (pieces) {
        pieces(number - 1, k, put);
      } else {
        mid_nodes.empty() ? put(0, step->fields[k].values) : put(0, with_mid_nodes(step->fields[k].values, mid_nodes));
      }
    }
    for (const int held : nodal_.carried_numbers) {
      ++variable;
      for (std::size_t first = 0; first < nodes; first += exodus_chunk)
        put(first, extras_->nodal_values(source_step, held, first, std::min(exodus_chunk, nodes - first)));
    }
    if (source_step > 0) extras_->copy_step(source_step, file, number);
  }
}

}  // namespace fluctus
