#include "cli/program.hpp"

int main(int argc, char** argv) {
  fluctus::Communicator communicator;
  return fluctus::run_program({argv + 1, argv + argc}, communicator);
}
