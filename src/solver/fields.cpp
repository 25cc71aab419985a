#include "solver/fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel/collective.hpp"
#include "base/parallel/message.hpp"

namespace fluctus {
namespace {

std::vector<Index> owned_mesh_nodes(const System& system) {
  const std::vector<Index>& nodes = system.domain().mesh_nodes;
  return {nodes.begin(), nodes.begin() + system.fine().grid.owned()};
}

template <class... Values>
void send(Communicator& communicator, int to, const Values&... values) {
  MessageWriter message;
  message(values...);
  communicator.send(to, message.bytes);
}

template <class... Values>
void receive(Communicator& communicator, int from, Values&... values) {
  MessageReader(communicator.receive(from))(values...);
}

/// The fields that hold the state, in the equations' order. The turbulence model's is null if the solution had none.
std::vector<const Field*> state_fields(const std::vector<Field>& fields, std::size_t nodes, const System& system) {
  std::vector<std::string> names = system.equations().field_names();
  names.resize(system.fine().width);
  std::vector<const Field*> found;
  for (const std::string& name : names) {
    const auto field = std::find_if(fields.begin(), fields.end(), [&](const Field& f) { return f.name == name; });
    if (field == fields.end() && name == "nu_tilde") {
      found.push_back(nullptr);
      continue;
    }
    if (field == fields.end() || field->values.size() != nodes) {
      throw InputError(fmt::format("the solution to start from has no field \"{}\" on this mesh's nodes", name));
    }
    found.push_back(&*field);
  }
  return found;
}

void fill_twins(const System& system, std::vector<Field>& fields) {
  const int dimension = system.fine().grid.dimension;
  for (const Twin& twin : system.domain().twins) {
    for (Field& field : fields) field.values[twin.node] = field.values[twin.source];
    for (std::size_t first = 0; first < fields.size(); ++first) {
      if (!fields[first].name.ends_with("_x")) continue;
      Point vector{};
      for (int d = 0; d < dimension; ++d) vector[d] = fields[first + d].values[twin.source];
      for (int d = 0; d < dimension; ++d) fields[first + d].values[twin.node] = twin.motion.turned(vector)[d];
    }
  }
}

/// Node by node, for the owned ones.
std::vector<double> own_field_values(const System& system) {
  std::vector<double> values(system.fine().grid.owned() * system.equations().field_names().size());
  system.equations().to_fields(system.fine().u.data(), values.data());
  return values;
}

std::vector<Field> uniform_fields(const System& system, std::size_t nodes) {
  const std::vector<std::string> names = system.equations().field_names();
  const std::vector<double> uniform = system.equations().uniform_fields();
  std::vector<Field> fields;
  for (std::size_t f = 0; f < names.size(); ++f) fields.push_back({names[f], std::vector<double>(nodes, uniform[f])});
  return fields;
}

/// The fields that hold the state, for the owned nodes and node by node.
mg::Vector state_from(const std::vector<Field>& fields, const System& system) {
  Communicator& communicator = system.communicator();
  const Slices slices{system.domain().slice_starts};
  const std::size_t nodes = is_sliced(system) ? slices.size_of(communicator.rank()) : system.domain().mesh_node_count;
  std::vector<const Field*> state;
  share_input_error(communicator, [&] {
    if (is_sliced(system) || communicator.rank() == 0) state = state_fields(fields, nodes, system);
  });
  const auto value = [&](std::size_t k, std::size_t node) {
    return state[k] != nullptr ? state[k]->values[node] : NAN;
  };
  if (!is_sliced(system)) {
    std::vector<double> whole(nodes * state.size());
    for (std::size_t k = 0; k < whole.size(); ++k) whole[k] = value(k % state.size(), k / state.size());
    return scatter_values(system, whole, system.fine().width);
  }
  mg::Vector values = system.fine().make_vector();
  for (std::size_t k = 0; k < state.size(); ++k) {
    const std::vector<double> own =
        look_up(communicator, slices, system.domain().file_nodes, [&](std::size_t node) { return value(k, node); });
    for (std::size_t i = 0; i < own.size(); ++i) values[i * state.size() + k] = own[i];
  }
  return values;
}

}  // namespace

std::vector<Field> fields_in_slices(const System& system) {
  Communicator& communicator = system.communicator();
  const Slices slices{system.domain().slice_starts};
  const std::vector<std::int64_t>& numbers = system.domain().file_nodes;
  const auto sent = [&]<class Value>(Value, const auto& value_at) {
    Mail<Value> mail;
    for (std::size_t i = 0; i < numbers.size(); ++i) mail[slices.holder(numbers[i])].push_back(value_at(i));
    return collect(communicator, std::move(mail));
  };
  const auto nodes = sent(std::int64_t{}, [&](std::size_t i) { return numbers[i]; });
  const std::vector<double> values = own_field_values(system);
  std::vector<Field> fields = uniform_fields(system, slices.size_of(communicator.rank()));
  for (std::size_t f = 0; f < fields.size(); ++f) {
    const auto arrived = sent(0.0, [&](std::size_t i) { return values[i * fields.size() + f]; });
    for (std::size_t k = 0; k < nodes.size(); ++k)
      fields[f].values[nodes[k] - slices.starts[communicator.rank()]] = arrived[k];
  }
  return fields;
}

std::vector<Field> gather_fields(const System& system) {
  Communicator& communicator = system.communicator();
  const std::vector<std::string> names = system.equations().field_names();
  std::vector<Index> nodes = owned_mesh_nodes(system);
  std::vector<double> values = own_field_values(system);
  if (is_sliced(system)) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (nodes[k / names.size()] >= 0) values[kept++] = values[k];
    }
    values.resize(kept);
    std::erase(nodes, -1);
  }
  if (communicator.rank() != 0) {
    send(communicator, 0, nodes, values);
    return {};
  }
  std::vector<Field> fields = uniform_fields(system, system.domain().mesh_node_count);
  for (int rank = 0; rank < communicator.size(); ++rank) {
    if (rank > 0) receive(communicator, rank, nodes, values);
    for (std::size_t f = 0; f < names.size(); ++f) {
      for (std::size_t i = 0; i < nodes.size(); ++i) fields[f].values[nodes[i]] = values[i * names.size() + f];
    }
  }
  fill_twins(system, fields);
  return fields;
}

std::vector<double> gather_values(const System& system, const double* values, int width) {
  Communicator& communicator = system.communicator();
  const std::size_t n = width;
  std::vector<Index> nodes = owned_mesh_nodes(system);
  std::vector<double> own(values, values + nodes.size() * n);
  if (communicator.rank() != 0) {
    send(communicator, 0, nodes, own);
    return {};
  }
  std::vector<double> whole(system.domain().mesh_node_count * n);
  for (int rank = 0; rank < communicator.size(); ++rank) {
    if (rank > 0) receive(communicator, rank, nodes, own);
    for (std::size_t i = 0; i < nodes.size(); ++i) std::copy_n(&own[i * n], n, &whole[nodes[i] * n]);
  }
  return whole;
}

mg::Vector scatter_values(const System& system, const std::vector<double>& values, int width) {
  Communicator& communicator = system.communicator();
  const std::size_t n = width;
  const auto values_at = [&](const std::vector<Index>& nodes) {
    std::vector<double> chosen;
    for (const Index node : nodes) chosen.insert(chosen.end(), &values[node * n], &values[node * n] + n);
    return chosen;
  };
  std::vector<double> own;
  if (communicator.rank() == 0) {
    for (int rank = 1; rank < communicator.size(); ++rank) {
      std::vector<Index> nodes;
      receive(communicator, rank, nodes);
      send(communicator, rank, values_at(nodes));
    }
    own = values_at(owned_mesh_nodes(system));
  } else {
    send(communicator, 0, owned_mesh_nodes(system));
    receive(communicator, 0, own);
  }
  mg::Vector result(own.begin(), own.end());
  result.resize(system.fine().grid.nodes() * n);
  return result;
}

void scatter_fields(const std::vector<Field>& fields, System& system) {
  Communicator& communicator = system.communicator();
  const mg::Vector values = state_from(fields, system);
  system.equations().from_fields(values.data(), system.fine().u.data());
  if (const std::string place = system.inadmissible_place(); !place.empty()) {
    system.set_initial_state();
    throw InputError(fmt::format("the solution to start from holds an impossible state at {}", place));
  }
  double is_viscous = std::ranges::count(fields, "wall_distance", &Field::name) > 0 ? 1 : 0;
  communicator.max(&is_viscous, 1);
  if (is_viscous == 0) system.equations().add_boundary_layers(system.fine().u.data());
}

void repeat_at_twins(const System& system, std::vector<double>& values, int width) {
  const int dimension = system.fine().grid.dimension;
  for (const Twin& twin : system.domain().twins) {
    double* own = &values[static_cast<std::size_t>(twin.node) * width];
    std::copy_n(&values[static_cast<std::size_t>(twin.source) * width], width, own);
    Point vector{};
    std::copy_n(own + 1, dimension, vector.begin());
    std::copy_n(twin.motion.turned(vector).begin(), dimension, own + 1);
  }
}

}  // namespace fluctus
