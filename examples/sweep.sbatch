#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm job array. The arguments are those of `tori sweep`, with --out on a shared disk:
#
#     job=$(sbatch --parsable --array=1-8 examples/sweep.sbatch models/brusselator.ode --vary b=1:12 --over a=1:3:400 --out runs)
#     sbatch --dependency=afterany:$job --wrap 'tori merge runs > table.txt'
#
# A task that is killed or requeued goes on from what it had saved, and so does submitting the array again.
#SBATCH --job-name=tori-sweep
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

if (( SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != SLURM_ARRAY_TASK_COUNT )); then
    echo "the array must be one range with no gaps, such as --array=1-8" >&2
    exit 2
fi
shard=$(( SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1 ))
exec tori sweep "$@" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --threads "${SLURM_CPUS_PER_TASK:-1}"
