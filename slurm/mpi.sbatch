#!/bin/bash
# Runs a study on MPI ranks, through to its report. A job that runs out of time saves its chains and
# returns to the queue.
#
#   sbatch [SLURM OPTIONS] mpi.sbatch STUDY.toml [OPTIONS OF ising-holes run]
#
#SBATCH --ntasks=8 --cpus-per-task=16 --time=24:00:00
#SBATCH --requeue --open-mode=append --signal=B:USR1@300

export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
# A plain scancel, a requeue and preemption send SIGTERM to mpirun too, which then kills the ranks.
# Open MPI 4 first waits twice this many seconds. Open MPI 5 waits a quarter of a second whatever is
# set, so chains may fall back to their last checkpoint. `scancel --batch --signal=TERM JOB` reaches
# this shell alone, and so leaves the ranks all the time that they need.
export OMPI_MCA_odls_base_sigkill_timeout=5
mpirun -n "$SLURM_NTASKS" --bind-to none ising-holes run "$@" &
program=$!

# SIGUSR1 comes five minutes before the time limit. SIGTERM means that Slurm is ending the job, as
# after scancel. Slurm kills what is left once this shell exits, so it waits for the ranks to save.
out_of_time=false
ended=false
trap 'out_of_time=true; kill -USR1 $program 2>/dev/null' USR1
trap 'ended=true; kill -USR1 $program 2>/dev/null' TERM
while kill -0 $program 2>/dev/null; do wait $program; done
wait $program
code=$?

if ((code == 75)) && $out_of_time && ! $ended; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $code
