#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <mutex>

#include "fluctus/fluctus.hpp"

// The thin layer under the package in fluctus/, which gives it a Python face. _core.pyi lists what is here.
namespace fluctus::python {
namespace {

namespace py = pybind11;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

/// netCDF and CGNS serve one thread at a time.
std::mutex& file_lock() {
  static std::mutex lock;
  return lock;
}

/// A name from a mesh file need not be UTF-8.
py::str text_of(const std::string& bytes) { return py::bytes(bytes).attr("decode")("utf-8", "replace"); }

template <class T>
Array<T> array_of(const std::vector<T>& values) {
  return Array<T>(static_cast<py::ssize_t>(values.size()), values.data());
}

/// The arrays' shapes have been checked.
void add_boundary(Mesh& mesh, const std::string& name, const Array<Index>& faces) {
  Boundary& boundary = mesh.boundaries.emplace_back(Boundary{name, std::vector<Face>(faces.shape(0))});
  for (py::ssize_t k = 0; k < faces.shape(0); ++k)
    std::copy_n(faces.data(k, 0), std::min<py::ssize_t>(faces.shape(1), 4), boundary.faces[k].nodes.begin());
}

void set_points(Mesh& mesh, const Array<double>& points) {
  mesh.dimension = points.shape(1) == 2 ? 2 : 3;
  mesh.points.assign(points.shape(0), {});
  for (py::ssize_t k = 0; k < points.shape(0); ++k)
    std::copy_n(points.data(k, 0), mesh.dimension, mesh.points[k].begin());
}

Array<double> rows_of(const std::vector<Point>& vectors, int dimension) {
  Array<double> rows({static_cast<py::ssize_t>(vectors.size()), static_cast<py::ssize_t>(dimension)});
  for (py::ssize_t k = 0; k < rows.shape(0); ++k) std::copy_n(vectors[k].begin(), dimension, rows.mutable_data(k, 0));
  return rows;
}

Array<double> points_of(const Mesh& mesh) { return rows_of(mesh.points, mesh.dimension); }

py::list blocks_of(const Mesh& mesh) {
  py::list blocks;
  for (const Block& block : mesh.blocks)
    blocks.append(py::make_tuple(static_cast<int>(block.type), array_of(block.nodes)));
  return blocks;
}

py::list boundaries_of(const Mesh& mesh) {
  py::list boundaries;
  for (const Boundary& boundary : mesh.boundaries) {
    std::vector<Index> nodes;
    for (const Face& face : boundary.faces) nodes.insert(nodes.end(), face.nodes.begin(), face.nodes.end());
    boundaries.append(
        py::make_tuple(text_of(boundary.name.empty() ? std::to_string(boundary.id) : boundary.name), array_of(nodes)));
  }
  return boundaries;
}

py::tuple row_of(const Step& s) {
  const char* phase = s.phase == Phase::multigrid ? "multigrid" : (s.phase == Phase::newton ? "newton" : "time");
  return py::make_tuple(s.cycle, phase, s.seconds, s.work, s.residual_drop, s.forces.cl, s.forces.cd, s.forces.cm,
                        s.supersonic_points);
}

/// Ctrl-C, or an exception in a callback, ends the work at that step and is raised afterwards.
class Interruption {
 public:
  template <class Ask>
  bool goes_on(const Ask& ask) {
    const py::gil_scoped_acquire locked;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      return !raised_ && ask();
    } catch (const std::exception&) {
      raised_ = std::current_exception();
      return false;
    }
  }
  void raise() const {
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  std::exception_ptr raised_;
};

/// Works without the GIL, and lets one thread in at a time.
class GuardedSolver {
 public:
  GuardedSolver(const Case& flow_case, const Mesh* mesh) {
    const py::gil_scoped_release unlocked;
    const std::scoped_lock files(file_lock());
    solver_ = mesh != nullptr ? std::make_unique<Solver>(flow_case, *mesh, note_taker())
                              : std::make_unique<Solver>(flow_case, note_taker());
  }

  explicit GuardedSolver(Solver solver) : solver_(std::make_unique<Solver>(std::move(solver))) {}

  Result solve(const Condition& condition, const py::object& on_step) {
    Interruption interruption;
    const auto follow = [&](const Step& step) {
      return interruption.goes_on([&] { return on_step.is_none() || on_step(row_of(step)).cast<bool>(); });
    };
    Result result = use([&](Solver& solver) { return solver.solve(condition, follow, note_taker()); });
    interruption.raise();
    return result;
  }

  py::dict gradient(const std::vector<std::string>& of) {
    Interruption interruption;
    const auto wait = [&] { return interruption.goes_on([] { return true; }); };
    const std::vector<Gradient> gradients = use([&](Solver& solver) { return solver.gradient(of, wait); });
    interruption.raise();
    using py::arg;
    py::dict all;
    for (const Gradient& one : gradients) {
      all[one.of.c_str()] = py::dict(arg("alpha") = one.alpha, arg("mach") = one.mach, arg("cl") = one.cl,
                                     arg("points") = rows_of(one.points, fixed().mesh().dimension),
                                     arg("converged") = one.converged(), arg("residual_drop") = one.residual_drop,
                                     arg("iterations") = one.iterations, arg("seconds") = one.seconds);
    }
    return all;
  }

  template <class Work>
  std::invoke_result_t<Work, Solver&> use(const Work& work) {
    const py::gil_scoped_release unlocked;
    const std::unique_lock mine(lock_, std::try_to_lock);
    if (!mine) throw Error("this solver is busy; give each thread a solver of its own");
    return work(*solver_);
  }

  /// The mesh never changes, so it needs no lock.
  [[nodiscard]] const Solver& fixed() const { return *solver_; }

  py::list take_notes() {
    py::list texts;
    for (const std::string& note : use([&](Solver&) { return std::exchange(notes_, {}); })) texts.append(text_of(note));
    return texts;
  }

 private:
  OnNote note_taker() {
    return [this](const std::string& text) { notes_.push_back(text); };
  }

  std::vector<std::string> notes_;
  std::mutex lock_;
  std::unique_ptr<Solver> solver_;
};

void bind_input(py::module_& module) {
  const auto load = [](const std::string& input) {
    const std::scoped_lock files(file_lock());
    return Case::load(input);
  };
  py::class_<Case>(module, "Case")
      .def(py::init())
      .def_static("load", load, py::call_guard<py::gil_scoped_release>())
      .def("set", [](Case& self, const std::string& key, const std::string& value) { self.set(key, value); })
      .def("option", [](Case& self, const std::string& name, const std::string& value) { self.option(name, value); });
  py::class_<Mesh>(module, "Mesh")
      .def(py::init())
      .def_property("points", points_of, set_points)
      .def("add_block",
           [](Mesh& mesh, int type, const Array<Index>& nodes) {
             mesh.blocks.push_back({static_cast<CellType>(type), {nodes.data(), nodes.data() + nodes.size()}});
           })
      .def("add_boundary", add_boundary)
      .def("blocks", blocks_of)
      .def("boundaries", boundaries_of);
  const auto make_mesh = [](const Case& flow_case) {
    const std::scoped_lock files(file_lock());
    return load_mesh(flow_case);
  };
  module.def("load_mesh", make_mesh, py::call_guard<py::gil_scoped_release>());
}

void bind_result(py::module_& module) {
  const auto fields = [](const py::object& self) {
    py::dict views;
    for (const Field& each : self.cast<const Result&>().fields)
      views[each.name.c_str()] = Array<double>(static_cast<py::ssize_t>(each.values.size()), each.values.data(), self);
    return views;
  };
  const auto history = [](const Result& result) {
    py::list rows;
    for (const Step& step : result.history) rows.append(row_of(step));
    return rows;
  };
  py::class_<Result>(module, "Result").def("fields", fields).def("history", history);
}

void bind_solver(py::module_& module) {
  using Number = std::optional<double>;
  const auto walls = [](const GuardedSolver& self) {
    py::list all;
    for (const auto& [name, nodes] : self.fixed().walls()) all.append(py::make_tuple(text_of(name), array_of(nodes)));
    return all;
  };
  const auto save = [](GuardedSolver& self, const Result& result, const std::string& folder) {
    self.use([&](Solver& solver) {
      const std::scoped_lock files(file_lock());
      solver.save(result, folder);
    });
  };
  py::class_<GuardedSolver>(module, "Solver")
      .def(py::init<const Case&, const Mesh*>())
      .def("solve",
           [](GuardedSolver& self, Number mach, Number alpha, Number cl, const py::object& on_step) {
             return self.solve({mach, alpha, cl}, on_step);
           })
      .def("gradient", &GuardedSolver::gradient)
      .def("moved",
           [](GuardedSolver& self, const Array<double>& points) {
             Mesh holder;
             set_points(holder, points);
             return std::make_unique<GuardedSolver>(
                 self.use([&](Solver& solver) { return solver.moved(holder.points); }));
           })
      .def("reset", [](GuardedSolver& self) { self.use([](Solver& solver) { solver.reset(); }); })
      .def("release", [](GuardedSolver& self) { self.use([](Solver& solver) { solver.release(); }); })
      .def("summary",
           [](GuardedSolver& self, const Result& result) {
             return self.use([&](Solver& solver) { return solver.summary(result); });
           })
      .def("save", save)
      .def("take_notes", &GuardedSolver::take_notes)
      .def("points", [](const GuardedSolver& self) { return points_of(self.fixed().mesh()); })
      .def("walls", walls);
}

void bind_errors(py::module_& module) {
  static const py::handle error = py::exception<Error>(module, "Error", PyExc_RuntimeError).release();
  static const py::handle input_error =
      py::exception<InputError>(module, "InputError", py::make_tuple(error, py::handle(PyExc_ValueError))).release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& failure) {
      PyErr_SetObject(input_error.ptr(), text_of(failure.what()).ptr());
    } catch (const Error& failure) {
      PyErr_SetObject(error.ptr(), text_of(failure.what()).ptr());
    }
  });
}

}  // namespace
}  // namespace fluctus::python

PYBIND11_MODULE(_core, module) {
  fluctus::python::bind_errors(module);
  fluctus::python::bind_input(module);
  fluctus::python::bind_result(module);
  fluctus::python::bind_solver(module);
}
