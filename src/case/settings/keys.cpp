// The one table of keys. A line here makes a key work in case files, with --set, in case.toml, in suggestions, in
// --help and in `fluctus keys`. Keys of one section stay together.
#include "case/settings/keys.hpp"

#include "case/settings/air.hpp"
#include "case/settings/constraint.hpp"
#include "case/settings/key_reference.hpp"
#include "solver/solver.hpp"

namespace fluctus {
namespace {

using namespace type;

void append(std::vector<Key>& keys, std::vector<Key> more) {
  keys.insert(keys.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

Type<double> angle() { return between(-360, 360); }
Type<double> mach_number() { return between(0, 100); }

// clang-format off
std::vector<Key> state_keys(const std::string& prefix, StateSpec& s) {
  return {
    {prefix + "density", s.density, positive_formula(), "Density; by default the free stream's, which scaled is 1"},
    {prefix + "velocity", s.velocity, list(formula(), 2, 3), "Velocity; by default the free stream's"},
    {prefix + "pressure", s.pressure, positive_formula(), "Pressure (at an outlet, the back pressure); by default the free stream's, which scaled is 1/gamma"},
    {prefix + "temperature", s.temperature, positive_formula(), "Temperature, instead of the density or the pressure; it makes a no-slip wall isothermal; scaled, the free stream's is 1"},
    {prefix + "u", s.u, list(formula(), 1, 8), "The unknowns of a model equation"},
  };
}

std::vector<Key> mesh_keys(Settings& s) {
  MeshSpec& m = s.mesh;
  return {
    {"mesh.file", s.mesh_file, path(), "A mesh to read: Exodus, SU2, Gmsh, CGNS or Plot3D"},
    {"mesh.shape", m.shape, shape(), "What to mesh instead: see `fluctus mesh --help`"},
    {"mesh.size", m.size, size(), "Cells in each direction; each shape has a default", "--size"},
    {"mesh.cells", m.cells, choice<CellMix>({"quad", "tri", "hybrid"}), "Cell types; each shape has a default", "--cells"},
    {"mesh.farfield", m.farfield, above(0), "Distance to the far field, in chords; each shape has a default", "--farfield"},
    {"mesh.fineness", m.fineness, between(0.2, 10), "For several elements, STL and STEP, what the edges are divided by; by default 1", "--fineness"},
    {"mesh.symmetry", m.symmetry, choice<SymmetryAxis>({"y", "z"}), "Keep the half of an STL or STEP body where this coordinate is positive", "--symmetry"},
    {"mesh.extent", m.extent, list(number(), 4, 6), "Bounds of a box: x0, x1, y0, y1, and z0, z1 in 3D"},
    {"mesh.cst.upper", m.cst.upper, list(number(), 1, 40), "CST coefficients of the upper surface"},
    {"mesh.cst.lower", m.cst.lower, list(number(), 1, 40), "CST coefficients of the lower surface"},
    {"mesh.wing.semispan", m.wing.semispan, above(0), "Semispan, in root chords"},
    {"mesh.wing.tip_chord", m.wing.tip_chord, above(0), "Tip chord, in root chords"},
    {"mesh.wing.sweep", m.wing.sweep, between(-80, 80), "Sweep of the leading edge, in degrees"},
    {"mesh.wing.section", m.wing.section, shape(), "A NACA name, a coordinate file, or cst"},
    {"mesh.wing.table", m.wing.table, path(), "A table of sections with the columns y, x, z, chord, twist and section, instead of that planform", "--sections"},
  };
}

std::vector<Key> flow_keys(Settings& s) {
  return {
    {"flow.equations", s.flow.equations, one_of(equation_names()), "The equations to solve"},
    {"flow.mach", s.mach, mach_number(), "Free-stream Mach number; required, and above 0, for steady Euler flow, unless an inlet has totals in SI units", "--mach"},
    {"flow.alpha", s.flow.alpha, angle(), "Angle of attack, in degrees", "--alpha"},
    {"flow.target_cl", s.method.target_cl, number(), "Find the angle that gives this lift coefficient", "--cl"},
    {"flow.up", s.flow.up, choice<UpAxis>({"y", "z"}), "The axis of lift in 3D; in 2D it is y"},
    {"flow.gamma", s.flow.gamma, above(1), "Ratio of specific heats"},
    {"flow.reynolds", s.flow.reynolds, above(0), "Reynolds number, on reference.length; with it the flow is viscous, and walls are no-slip", "--reynolds"},
    {"flow.turbulence", s.flow.turbulence, choice<Turbulence>({"sa", "none"}), "The turbulence model of a viscous flow", "--turbulence"},
    {"flow.viscosity", s.flow.viscosity, choice<ViscosityLaw>({"sutherland", "constant"}), "How the viscosity follows the temperature"},
    {"flow.gas_constant", s.air.gas_constant, above(0), "Specific gas constant, in J/(kg K)"},
    {"flow.temperature", s.air.temperature, above(0), "Free-stream temperature, in K; by default the altitude's, or 288.15"},
    {"flow.pressure", s.air.pressure, above(0), "Free-stream pressure, in Pa; by default the altitude's, or 101325"},
    {"flow.altitude", s.air.altitude, between(lowest_altitude, highest_altitude), "Take temperature and pressure from the standard atmosphere at this altitude, in metres", "--altitude"},
    {"flow.axisymmetric", s.flow.axisymmetric, truth(), "Take a 2D mesh as a meridian plane about the x axis", "--axisymmetric"},
    {"flow.velocity", s.flow.velocity, list(formula(), 2, 3), "Velocity field of the advection equation"},
    {"flow.change_after", s.method.change_after, whole(1), "After this cycle the angle becomes flow.change_alpha"},
    {"flow.change_alpha", s.method.change_alpha, angle(), "The angle from then on, in degrees"},
    {"farfield.vortex", s.vortex, truth(), "Point-vortex correction; by default on for a 2D body in a subsonic free stream"},
    {"reference.length", s.reference.length, above(0), "Reference length, in the mesh's units"},
    {"reference.area", s.reference.area, above(0), "Reference area; by default the length in plane flow, and otherwise 1"},
    {"reference.moment_point", s.reference.moment_point, list(number(), 2, 3), "Centre of moments; by default (0.25, 0, 0) times the length"},
  };
}

std::vector<Key> scheme_keys(SchemeOptions& s) {
  return {
    {"scheme.name", s.name, one_of(scheme_names()), "The scheme on the finest level", "--scheme"},
    {"scheme.background", s.background, at_least(0), "Weight of the background dissipation; 0 gives the scheme as published; each scheme has a default"},
    {"scheme.low_speed", s.low_speed, truth(), "Precondition steady flow below Mach 0.7; by default on, unless scheme.background is 0"},
    {"scheme.wall", s.wall, choice<WallFlux>({"reacting", "pressure"}), "Whether a wall's flux reacts to the flow into it; the pressure alone as published"},
    {"scheme.linearise", s.linearise, truth(), "On a mesh of triangles or tets, take each cell's residual from the exact linearisation; true as published"},
    {"scheme.floor", s.floor, between(0, 2), "Share of the wave speed below which eigenvalues are rounded off; each scheme has a default"},
    {"scheme.tau", s.tau, choice<Tau>({"matrix", "scalar"}), "Scale of the D term: one for each wave, or the cell's size as published"},
    {"scheme.limit_in", s.limit_in, choice<LimitIn>({"flow", "angle", "conservative"}), "Variables that RD limits: waves along the flow, waves at a fixed angle, or conservative"},
    {"scheme.limit_angle", s.limit_angle, angle(), "That fixed angle, in degrees"},
    {"scheme.construction", s.construction, choice<Construction>({"psi", "pivot"}), "How the RD limiter is built"},
    {"scheme.theta", s.theta, choice<Theta>({"smooth", "one", "below", "above"}), "Where the D term acts: in smooth flow, everywhere, or on one side of a line"},
    {"scheme.theta_line", s.theta_line, number(), "The y of that line"},
    {"scheme.limiter", s.limiter, choice<Limiter>({"minmod", "van-leer", "superbee", "alpha-mean", "alpha-bee", "q", "soft"}), "Limiter of the edge schemes; each scheme has a default"},
    {"scheme.limiter_parameter", s.limiter_parameter, at_least(1), "The limiter's alpha or q; each limiter has a default"},
    {"scheme.threshold", s.threshold, at_least(0), "Least threshold of the soft limiter, as a share of a typical value; 0 as published"},
    {"scheme.splitting", s.splitting, choice<Splitting>({"scalar", "roe", "cusp"}), "Splitting of the edge schemes; each scheme has a default"},
    {"scheme.switch", s.jst_switch, choice<Switch>({"pressure", "node", "edge"}), "Switch of the JST scheme; each equation set has a default"},
  };
}

std::vector<Key> solver_keys(Settings& s) {
  Method& m = s.method;
  MultigridOptions& g = m.multigrid;
  return {
    {"solver.method", m.solver, choice<SolverMethod>({"auto", "multigrid", "newton"}), "Cycles alone, Newton after a few cycles, or whichever will finish sooner", "--solver"},
    {"solver.tolerance", m.tolerance, between(0, 1), "The residual drop at which a solve has converged", "--tol"},
    {"solver.max_cycles", m.max_cycles, whole(0), "Cycle limit; by default enough for the smoother in use", "--max-cycles"},
    {"solver.restart", s.restart, path(), "An Exodus solution to start from, on this mesh or another", "--restart"},
    {"solver.threads", m.threads, whole(1, 1024), "Threads; by default all cores, or 1 for each rank under mpirun", "--threads"},
    {"solver.memory", m.memory, above(0), "GB that a run may take on each machine; one that needs more is refused. By default, what is free"},
    {"multigrid.smoother", g.smoother, choice<SmootherKind>({"implicit", "explicit"}), "The multistage smoother", "--smoother"},
    {"multigrid.cycle", g.cycle, choice<CycleKind>({"w", "v"}), "The shape of a cycle", "--cycle"},
    {"multigrid.step_up", g.step_up, choice<StepUp>({"none", "coarse", "all"}), "The levels that smooth after a correction too; each smoother has a default, and none is as published"},
    {"multigrid.levels", g.levels, whole(1, 30), "The most levels to use; 1 is a single grid; by default as many as help", "--levels"},
    {"multigrid.stages", g.stages, whole(4, 5), "Stages of the explicit smoother"},
    {"multigrid.cfl", g.cfl, above(0), "CFL number; each smoother has a default"},
    {"multigrid.residual_smoothing", g.residual_smoothing, truth(), "Smooth the residual in the explicit smoother"},
    {"multigrid.diffusion", g.diffusion, choice<CoarseDiffusion>({"roe", "scalar"}), "Diffusion on coarse levels; each scheme has a default"},
    {"multigrid.acceleration", g.acceleration, whole(0, 40), "Depth of Anderson acceleration; 0 is off; by default 8, or 5 in turbulent flow and for multigrid on more than 150,000 nodes"},
    {"multigrid.coarse_start", g.coarse_start, truth(), "Start from a solution on the coarse levels"},
    {"newton.preconditioner", m.newton.preconditioner, choice<Preconditioner>({"muelu", "ilu", "multigrid"}), "Preconditioner of GMRES; by default muelu, or multigrid when auto turns to Newton"},
    {"newton.max_steps", m.newton.max_steps, whole(1), "Limit on Newton steps"},
    {"time.end", m.end_time, above(0), "Step accurately in time until this time, instead of seeking a steady flow"},
    {"time.cfl", m.time_cfl, above(0), "CFL number of the time steps"},
  };
}

std::vector<Key> command_keys(Settings& s) {
  return {
    {"output.directory", s.output.directory, path(), "Where results go; by default results/NAME, after the input", "-o"},
    {"output.report", s.output.report, truth(), "Write report.html"},
    {"output.snapshots", s.output.snapshots, whole(0), "Keep the flow every so many cycles, as time steps of solution.exo; 0 is off", "--snapshots"},
    {"output.checkpoint_seconds", s.output.checkpoint_seconds, at_least(0), "Write checkpoint.exo this often; 0 is off"},
    {"output.stations", s.output.stations, list(between(0, 1), 1, 100), "Where to cut a wing, as fractions of its span; by default six stations", "--stations"},
    {"output.measured_cp", s.output.measured_cp, path(), "A table of x/c and Cp to lay over the report's charts", "--measured-cp"},
    {"polar.alpha", s.polar.alpha, sweep(angle()), "Angles to sweep, in degrees; by default flow.alpha", "--alpha"},
    {"polar.mach", s.polar.mach, sweep(mach_number()), "Mach numbers to sweep; by default flow.mach", "--mach"},
    {"polar.up_and_down", s.polar.up_and_down, truth(), "Run each sweep forward and then back", "--up-and-down"},
    {"polar.solutions", s.polar.solutions, truth(), "Keep each point's solution and surface data", "--solutions"},
    {"compare.solvers", s.compare.solvers, list(one_of({"single", "v", "w", "newton"}), 1, 4), "Solvers to compare; by default all four, unless something else is compared", "--solvers"},
    {"compare.levels", s.compare.levels, list(whole(1, 30), 1, 30), "Numbers of levels to compare", "--levels"},
    {"compare.schemes", s.compare.schemes, list(one_of(scheme_names()), 1, 50), "Schemes to compare", "--scheme"},
    {"compare.sizes", s.compare.sizes, list(size(), 1, 20), "Mesh sizes to compare", "--size"},
  };
}

std::vector<Key> design_keys(Settings& s) {
  DesignOptions& d = s.design;
  const auto force = one_of({"cl", "cd", "cm"});
  return {
    {"adapt.tolerance", s.adapt.tolerance, above(0), "Refine the mesh until the estimated error of adapt.output is below this", "--adapt"},
    {"adapt.output", s.adapt.output, force, "The output whose error counts; by default cd"},
    {"adapt.max_nodes", s.adapt.max_nodes, whole(1), "The most nodes of an adapted mesh; by default 200,000, or four times those of the first mesh"},
    {"gradient.of", s.gradient.of, list(force, 1, 3), "The outputs to differentiate; by default all three", "--of"},
    {"gradient.tolerance", s.gradient.tolerance, between(0, 1), "The residual drop at which an adjoint has converged; by default 1e-5, or 1e-7 if solver.tolerance is below 1e-9"},
    {"design.minimize", d.minimize, force, "The output to make least; by default cd", "--minimize"},
    {"design.constraints", d.constraints, list(design_constraint(), 1, 100), "Demands on cl, cd, cm, area, volume, thickness or thickness(x); repeat the flag for several", "--constraint"},
    {"design.shape", d.shape, choice<ShapeKind>({"cst", "ffd"}), "How the shape changes; by default cst for a generated airfoil, and otherwise free-form deformation", "--shape"},
    {"design.variables", d.variables, list(whole(2, 40), 1, 2), "Variables for each side along the chord, and along the span; by default 12, or 8,5 in 3D", "--variables"},
    {"design.twist", d.twist, truth(), "Whether the sections of a wing may turn; by default they may"},
    {"design.walls", d.walls, list(set_name(), 1, 1000), "The walls to reshape; by default all that count in the forces"},
    {"design.mach", d.mach, list(above(0), 1, 20), "The Mach number of each flight condition; by default flow.mach", "--design-mach"},
    {"design.alpha", d.alpha, list(angle(), 1, 20), "The angle of each; by default flow.alpha", "--design-alpha"},
    {"design.cl", d.cl, list(number(), 1, 20), "The lift of each; by default flow.target_cl", "--design-cl"},
    {"design.weights", d.weights, list(above(0), 1, 20), "The weight of each in the output to make least; by default equal", "--weights"},
    {"design.max_iterations", d.max_iterations, whole(0), "The most designs to try after the first; by default 99", "--max-iterations"},
    {"design.tolerance", d.tolerance, between(0, 1), "The search ends when six designs gain less than this share of the initial output; by default 0.003"},
    {"design.resume", d.resume, truth(), "Go on from the best design in the output directory", "--resume"},
  };
}

std::vector<Key> boundary_keys(BoundarySetting& b) {
  BoundaryCondition& c = b.condition;
  return {
    {"type", b.type, choice<BoundaryType>(boundary_type_names()), "By default what the name makes plain"},
    {"total_pressure", c.total_pressure, positive_formula(), "At an inlet; scaled, the free stream's static pressure is 1/gamma"},
    {"total_temperature", c.total_temperature, positive_formula(), "At an inlet; scaled, the free stream's static temperature is 1"},
    {"direction", c.direction, list(formula(), 2, 3), "Of the flow at an inlet; by default the free stream's"},
    {"partner", b.partner, set_name(), "The other side of a periodic boundary; by default the set that matches it"},
    {"forces", b.forces, truth(), "Whether a wall counts in the total forces; by default it does"},
  };
}
// clang-format on

}  // namespace

const std::vector<std::string>& boundary_type_names() {
  static const std::vector<std::string> names{"wall",   "symmetry", "farfield", "inlet",
                                              "outlet", "periodic", "slip_wall"};
  return names;
}

std::vector<Key> keys_of(Settings& settings) {
  std::vector<Key> keys;
  keys.emplace_back("units", settings.units, choice<UnitSystem>({"scaled", "si"}),
                    "Of boundary and initial data, times, mass flows and the fields written");
  append(keys, mesh_keys(settings));
  append(keys, flow_keys(settings));
  append(keys, state_keys("initial.", settings.initial));
  append(keys, scheme_keys(settings.method.scheme));
  append(keys, solver_keys(settings));
  append(keys, command_keys(settings));
  append(keys, design_keys(settings));
  return keys;
}

std::vector<Key> keys_of(BoundarySetting& boundary) {
  std::vector<Key> keys = boundary_keys(boundary);
  append(keys, state_keys("", boundary.condition.state));
  return keys;
}

}  // namespace fluctus
