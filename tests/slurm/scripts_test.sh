#!/usr/bin/env bash
# Runs the shipped Slurm scripts without Slurm. The signals are sent from here, and scontrol and
# mpirun are stand-ins.
#
#   scripts_test.sh FOLDER_OF_THE_PROGRAM
set -euo pipefail
scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../slurm" && pwd)
work=$(mktemp -d)
job=
trap '[[ -z $job ]] || kill $job; rm -rf "$work"' EXIT
cd "$work"

mkdir bin
printf '#!/bin/sh\necho "$*" >>requests\n' >bin/scontrol
printf '#!/bin/sh\nshift 4\nexec "$@"\n' >bin/mpirun
chmod +x bin/*
export PATH=$work/bin:$1:$PATH
# The last task of an array has the number of the whole array.
export SLURM_JOB_ID=40 SLURM_NTASKS=1 SLURM_CPUS_PER_TASK=1 SLURM_ARRAY_JOB_ID=40
export SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=1 SLURM_ARRAY_TASK_COUNT=2

cat >study.toml <<'END'
model = { N = 3, m = 1, n = 2 }
lattice = { sizes = [[2, 3]] }
temperature = { values = [1.3, 1.5] }
simulation = { sweeps = 1e12, checkpoint_every = 0.02 }
END

expect() {
  [[ $2 == "$3" ]] && return
  echo "$1 is \"$2\", but should be \"$3\"" >&2
  exit 1
}

# check SCRIPT SIGNAL REQUEST: the signal goes to the script's shell alone, which must wait for the
# program to stop, exit as it does, and ask just REQUEST of scontrol.
check() {
  local code=0 tries
  rm -rf out
  : >requests
  bash "$scripts/$1" study.toml --out out --time-limit 60 2>log &
  job=$!
  for ((tries = 0; tries < 6000; ++tries)); do
    compgen -G 'out/chains/*/*.h5' >/dev/null && break
    sleep 0.01
  done
  kill "-$2" $job
  wait $job || code=$?
  job=
  expect "The exit code of $1 after SIG$2" $code 75
  expect "The number of times that $1 saved after SIG$2" "$(grep -c 'everything saved' log)" 1
  expect "The request of $1 after SIG$2" "$(cat requests)" "$3"
}

check array.sbatch USR1 "requeue 40_1"
check array.sbatch TERM ""
check mpi.sbatch USR1 "requeue 40"
check mpi.sbatch TERM ""

for script in array.sbatch mpi.sbatch; do
  code=0
  bash "$scripts/$script" missing.toml --set sweps=1 2>/dev/null || code=$?
  ising-holes run missing.toml --set sweps=1 2>/dev/null || expected=$?
  expect "The exit code of $script after a mistake" $code "$expected"
  expect "The request of $script after a mistake" "$(cat requests)" ""
done

short=(study.toml --out short --set sweeps=100 --threads 2)
code=0
SLURM_ARRAY_TASK_MAX=4 bash "$scripts/array.sbatch" "${short[@]}" 2>log || code=$?
expect "The exit code of an array with gaps" $code 2
bash "$scripts/array.sbatch" "${short[@]}" >/dev/null 2>log
expect "The number of runs on the threads asked for" "$(grep -c '2 threads' log)" 1
