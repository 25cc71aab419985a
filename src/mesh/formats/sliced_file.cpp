#include "mesh/formats/sliced_file.hpp"

#include "base/files/atomic_file.hpp"
#include "base/parallel/collective.hpp"
#include "base/parallel/message.hpp"
#include "mesh/formats/exodus_slices.hpp"
#include "mesh/formats/exodus_steps.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/interpolate.hpp"

namespace fluctus {
namespace {

/// The boundaries of the skin on rank 0, and after its nodes these points.
Mesh skin_with(const std::vector<Point>& points, const Mesh& skin, Communicator& communicator) {
  Mesh mesh = communicator.rank() == 0 ? skin : Mesh();
  const auto carry = [&](auto& message) {
    message(mesh.dimension, mesh.points);
    message.length(mesh.boundaries);
    for (Boundary& boundary : mesh.boundaries) message(boundary.faces);
  };
  MessageWriter written;
  carry(written);
  communicator.broadcast(written.bytes);
  MessageReader read(std::move(written.bytes));
  carry(read);
  mesh.points.insert(mesh.points.end(), points.begin(), points.end());
  return mesh;
}

struct Request {
  std::int64_t step;  ///< negative to end
  std::size_t field;
};

void ask(Communicator& communicator, int rank, Request request) {
  MessageWriter message;
  message(request);
  communicator.send(rank, message.bytes);
}

void answer_requests(Communicator& communicator, std::span<const Snapshot> steps) {
  for (Request request{};;) {
    MessageReader(communicator.receive(0))(request);
    if (request.step < 0) return;
    MessageWriter message;
    message(steps[request.step].fields[request.field].values);
    communicator.send(0, message.bytes);
  }
}

}  // namespace

SlicedFile::SlicedFile(const std::filesystem::path& path, const std::string& label, Communicator& communicator)
    : communicator_(communicator), header_(std::make_unique<ExodusLayout>()) {
  const bool is_root = communicator.rank() == 0;
  bool is_unreadable = false;
  share_input_error(communicator, [&] {
    try {
      *header_ = read_exodus_header(is_root ? label : path.string());
    } catch (const InputError&) {
      if (is_root) throw;
      is_unreadable = true;
    }
  });
  const auto size = static_cast<double>(header_->origin.size);
  double largest = size;
  communicator.max(&largest, 1);
  if (on_any_rank(communicator, is_unreadable || size != largest)) {
    obstacle_ = "not every rank can read it";
    return;
  }
  obstacle_ = read_slices(*header_, label, communicator, *this);
  if (is_root) source_ = ExodusExtras::open(header_->origin);
}

SlicedFile::~SlicedFile() = default;

SlicedFile::Start SlicedFile::read_start(const std::filesystem::path& path, const Mesh& typed_skin) const {
  std::optional<Snapshot> same;
  share_input_error(communicator_, [&] {
    if (is_exodus_file(path))
      same = read_exodus_step(path, slice.whole.nodes, slice.nodes.starts[communicator_.rank()], slice.points,
                              slice.whole.dimension);
  });
  if (!on_any_rank(communicator_, !same || same->fields.empty())) return {std::move(*same)};
  const Mesh target = skin_with(slice.points, typed_skin, communicator_);
  Start start;
  share_input_error(communicator_, [&] {
    const Solution solution = read_start_solution(path, target.dimension);
    start = {solution.last, solution.mesh.points.size()};
    start.state.fields = interpolate_fields(solution.mesh, solution.last.fields, target);
    for (Field& field : start.state.fields)
      field.values.erase(field.values.begin(), field.values.end() - std::ssize(slice.points));
  });
  return start;
}

void SlicedFile::write_solution(const std::filesystem::path& path, std::span<const Snapshot> steps) const {
  if (communicator_.rank() != 0) return answer_requests(communicator_, steps);
  const FieldPieces pieces = [&](std::size_t step, std::size_t field, const PutValues& put) {
    put(0, steps[step].fields[field].values);
    std::vector<double> values;
    for (int rank = 1; rank < communicator_.size(); ++rank) {
      ask(communicator_, rank, {static_cast<std::int64_t>(step), field});
      MessageReader(communicator_.receive(rank))(values);
      put(slice.nodes.starts[rank], values);
    }
  };
  std::exception_ptr failure;
  try {
    const ExodusOrigin& origin = header_->origin;
    if (!source_ || source_->was_overwritten())
      throw Error(origin.path.string() + ": it changed during the run, so the solution no longer fits it");
    write_atomically(path, [&](const std::filesystem::path& temporary) {
      write_exodus_in_pieces(temporary, skin, *header_, *source_, steps, pieces);
    });
  } catch (...) {
    failure = std::current_exception();
  }
  for (int rank = 1; rank < communicator_.size(); ++rank) ask(communicator_, rank, {-1, 0});
  if (failure) std::rethrow_exception(failure);
}

}  // namespace fluctus
