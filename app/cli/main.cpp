#include "app/api/call.hpp"
#include "app/cli/program.hpp"

int main(int argc, char** argv) {
  ising_holes::api::restart_if_bound();
  return ising_holes::cli::run_program(argc, argv);
}
