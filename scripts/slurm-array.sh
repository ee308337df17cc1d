#!/bin/sh
# One study as a Slurm job array. Each task is a shard with its own results file, so a task that is
# cancelled or runs out of time resumes when the array is submitted again.
#
#     sbatch --array=1-8 scripts/slurm-array.sh instances/ --alpha 0.05 --beta 0.05 --gamma-edges 0,5,20
#     hedgerow report results-*.jsonl
#
# Submit the whole range 1-N every time: finished shards end at once.
#
#SBATCH --job-name=hedgerow
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --output=hedgerow-%a.log
set -eu

exec "${HEDGEROW:-hedgerow}" batch "$@" \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
    --threads "$SLURM_CPUS_PER_TASK" \
    --output "results-$SLURM_ARRAY_TASK_ID.jsonl"
