#!/bin/bash
# Runs a study as a job array without MPI, one shard to a task. A task that runs out of time saves
# its chains and returns to the queue. When all have ended, run `ising-holes analyze` on the folder.
#
#   sbatch [SLURM OPTIONS] array.sbatch STUDY.toml [OPTIONS OF ising-holes run]
#
#SBATCH --array=0-15 --cpus-per-task=8 --time=24:00:00
#SBATCH --requeue --open-mode=append --signal=B:USR1@300

if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN >= SLURM_ARRAY_TASK_COUNT)); then
  echo "error: the shards need an array without gaps. Submit the whole array again; the tasks" \
    "that are done end at once." >&2
  exit 2
fi

export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
ising-holes run "$@" \
  --shard "$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))/$SLURM_ARRAY_TASK_COUNT" &
program=$!

# SIGUSR1 comes five minutes before the time limit. SIGTERM means that Slurm is ending the job, as
# after scancel. Slurm kills what is left once this shell exits, so it waits for the program to save.
out_of_time=false
ended=false
trap 'out_of_time=true; kill -USR1 $program 2>/dev/null' USR1
trap 'ended=true; kill -USR1 $program 2>/dev/null' TERM
while kill -0 $program 2>/dev/null; do wait $program; done
wait $program
code=$?

# SLURM_JOB_ID would not do: for one of the tasks it is the number of the whole array.
if ((code == 75)) && $out_of_time && ! $ended; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $code
