#include <cstdio>

#include "backends/world.hpp"
#include "fluctus/error.hpp"
#include "frontends/cli/program.hpp"
#include "heap.hpp"

int main(int argc, char** argv) try {
  fluctus::prefer_huge_pages();
  return fluctus::run_program({argv + 1, argv + argc}, *fluctus::world());
} catch (const fluctus::Error& error) {  // MPI is not to be had; the program reports all other errors itself
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}
