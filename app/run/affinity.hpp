#pragma once

/// Undoes the binding of threads that OMP_PROC_BIND, OMP_PLACES, GOMP_CPU_AFFINITY or KMP_AFFINITY
/// ask for. OpenMP binds the first thread of every process to the first place, so ranks and jobs
/// that share a machine would all run on one core, and so would the programs that they start. The
/// places still say which of the process's cores may be used. Without those variables, nothing here
/// has any effect.
namespace ising_holes::run {

/// Lets this thread, and the team that it would start now, run on the cores of all places that the
/// process's first thread has. OpenMP still binds any thread that it starts later.
void unbind_threads();

/// Notes the cores that the program was started on, for restart_if_bound. It must run before OpenMP
/// is initialized, which changes them, and it needs no other initialization.
void note_inherited_cores();

/// Starts the program again on the cores of all places and without the variables, since OpenMP
/// reads them before main() begins. A program must call this before it does anything else. Where
/// the system cannot restart a program, this only unbinds the calling thread.
void restart_if_bound();

}  // namespace ising_holes::run
