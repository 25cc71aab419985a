#include "frontends/cli/command_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "case/settings/key_reference.hpp"
#include "case/settings/words.hpp"
#include "mesh/generators/generate.hpp"

namespace fluctus {
namespace {

using Options = std::vector<Option>;

std::string argument_of(const KeyHelp& key) {
  if (key.values == "a path") return key.name.ends_with("directory") ? "DIR" : "FILE";
  if (key.values.starts_with("first:last")) return "SWEEP";
  if (key.values.starts_with("a list")) return "LIST";
  if (key.values.starts_with("cell counts")) return "SIZE";
  if (key.values.starts_with("a whole")) return "N";
  return key.choices.empty() ? "X" : "NAME";
}

Option option_of(const KeyHelp& key) {
  if (key.default_value == "false") return {key.flag, "", key.help, key.name, "true"};
  std::string help = key.help;
  if (!key.choices.empty()) help.insert(std::min(help.find(';'), help.size()), ": " + join_words(key.choices));
  if (!key.default_value.empty()) help += fmt::format(" (default {})", key.default_value);
  std::erase(help, '"');
  return {key.flag, argument_of(key), help, key.name, "", key.choices};
}

/// The flags of these sections. A later section takes over a flag of an earlier one.
Options flags_of(const std::vector<KeyHelp>& keys, const std::vector<std::string>& sections) {
  Options options;
  for (const std::string& section : sections) {
    for (const KeyHelp& key : keys) {
      if (key.flag.empty() || !key.name.starts_with(section)) continue;
      const auto earlier =
          std::find_if(options.begin(), options.end(), [&](const Option& o) { return o.flag == key.flag; });
      Option option = option_of(key);
      if (earlier != options.end() && section == "compare.") option.key_for_one = earlier->key;
      (earlier == options.end() ? options.emplace_back() : *earlier) = option;
    }
  }
  return options;
}

Options operator+(Options a, const Options& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

const Option set_option{"--set", "KEY=VALUE", "Set any key of the case file; `fluctus keys` lists them"};
const Option quiet_option{"--quiet", "", "Print errors and the final figures only"};

Options solve_options(const std::vector<KeyHelp>& keys, const std::string& own_section) {
  return flags_of(keys,
                  {"flow.", "mesh.", "scheme.", "solver.", "multigrid.", "adapt.", own_section, "output.directory"}) +
         Options{
             {"--bc", "NAME=TYPE", "Give the set with this name or id a type: " + join_words(boundary_type_names())},
             set_option,
             {"--no-report", "", "Skip report.html", "output.report", "false"},
             quiet_option};
}

std::string shapes_text() {
  std::string text = "Shapes, besides the path of an airfoil's coordinates:\n";
  for (const ShapeHelp& shape : shape_list()) text += fmt::format("  {:<20}{}\n", shape.name, shape.description);
  return text;
}

std::vector<Command> solving_commands(const std::vector<KeyHelp>& keys) {
  const Operand input{
      "INPUT",
      "A TOML or SU2 case file, a mesh, an airfoil's coordinates, an STL or STEP body, or a name such as naca0012"};
  return {{"run",
           "Solve one flow",
           {input},
           solve_options(keys, "output."),
           {{"run naca0012 --mach 0.8 --alpha 1.25", "mesh an airfoil and solve a transonic flow"},
            {"run rae2822.dat --mach 0.73 --cl 0.8", "find the angle that gives a lift"},
            {"run wing.exo --mach 0.84 --bc tip=wall", "use your own mesh, and type a boundary"},
            {"run case.toml --set flow.gamma=1.3", "change one key of a case file"}}},
          {"compare",
           "Solve one flow on a single grid, with V- and W-cycles and with Newton, side by side",
           {input},
           solve_options(keys, "compare."),
           {{"compare naca0012 --mach 0.8 --alpha 1.25", "see what multigrid buys"},
            {"compare naca0012 --mach 0.8 --smoother explicit", "Jameson's classic comparison"},
            {"compare naca0012 --mach 0.8 --size 80x16,160x32", "see whether convergence depends on the mesh"}},
           "A LIST has commas. With one item, --size, --scheme or --levels holds for all the runs.\n"},
          {"polar",
           "Sweep the angle of attack and the Mach number, with warm starts",
           {input},
           solve_options(keys, "polar."),
           {{"polar naca0012 --mach 0.7,0.8 --alpha=-2:4:0.5", "two polars"},
            {"polar naca0012 --mach 0.6:0.8:0.05 --cl 0.3", "drag rise at fixed lift"},
            {"polar naca0012 --mach 0.8 --alpha 0:1:0.25 --up-and-down", "look for non-unique solutions"}},
           "A SWEEP is first:last:step, or a list with commas.\n"},
          {"gradient",
           "Solve one flow, and find the forces' derivatives by the angle, the Mach number and the mesh",
           {input},
           flags_of(keys, {"gradient."}) + solve_options(keys, "output."),
           {{"gradient naca0012 --mach 0.8 --alpha 1.25 --of cl,cd", "one adjoint for each output"},
            {"gradient naca0012 --mach 0.75 --cl 0.4 --of cd", "with the angle following the lift"}}},
          {"optimize",
           "Reshape an airfoil or a wing",
           {input},
           flags_of(keys, {"design."}) + solve_options(keys, "output."),
           {{"optimize naca0012 --mach 0.75 --cl 0.4 --constraint 'area>=initial'", "design the shock away"},
            {"optimize naca0012 --design-mach 0.72,0.75 --cl 0.4", "for two Mach numbers at once"}}}};
}

std::vector<Command> other_commands(const std::vector<KeyHelp>& keys) {
  const Options shaping = flags_of(keys, {"mesh.", "flow.reynolds", "flow.turbulence"}) + Options{set_option};
  return {
      {"mesh",
       "Make a mesh",
       {{"SHAPE", "A NACA name, an airfoil's coordinates, one of the shapes below, or a case file"}},
       Options{{"-o", "FILE", "The file to write: .exo, .su2 or .vtu (default: the shape's name and .exo)"}} + shaping +
           Options{quiet_option},
       {{"mesh naca2412 --size 320x64 --cells hybrid -o naca2412.exo", "quads near the wall, triangles outside"}},
       shapes_text()},
      {"convert",
       "Write a mesh as Exodus or SU2, or a solution as VTU",
       {{"IN", "Exodus, SU2, Gmsh, CGNS or Plot3D"}, {"OUT", "Its extension names the format: .exo, .su2 or .vtu"}},
       {quiet_option},
       {{"convert wing.cgns wing.exo", "keeps the boundaries"}, {"convert solution.exo flow.vtu", "keeps the fields"}}},
      {"info",
       "Show the size, cell types, boundaries and quality of a mesh",
       {{"MESH", "A mesh, or anything else that `run` takes"}},
       Options{{"--json", "", "Print JSON"}} + shaping,
       {{"info wing.exo", "see the sets and the worst cell"}}},
      {"keys", "List the keys of the case file", {}, {{"--markdown", "", "Print Markdown tables"}}, {}},
      {"manual", "", {}, {}, {}},
      {"completion", "", {}, {}, {}}};
}

}  // namespace

std::vector<Command> command_table() {
  const std::vector<KeyHelp> keys = key_reference();
  std::vector<Command> commands = solving_commands(keys);
  for (Command& command : other_commands(keys)) commands.push_back(std::move(command));
  return commands;
}

const std::vector<std::string>& exit_code_meanings() {
  static const std::vector<std::string> meanings{
      "done; every solve reached its tolerance", "an internal or system error, such as a full disk",
      "bad input; earlier results are untouched",
      "stopped before the tolerance (cycle limit, stall, Ctrl-C); results are written",
      "diverged and could not recover; the last good state is written"};
  return meanings;
}

}  // namespace fluctus
