#include "app/cli/program.hpp"

int main(int argc, char** argv) { return ising_holes::cli::run_program(argc, argv); }
