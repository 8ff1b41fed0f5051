#!/usr/bin/env bash
# Inside slurm-sandbox: cancels one running task, warns another of its time limit, and submits again.
# The program has HeldEstimator, so the two tasks stand still until their signals come.
set -euo pipefail
program=$1 folder=$2
submit() { "$program" submit study.yaml --shards 3 --out "$folder" "$@" -- --partition=main; }
await() { for _ in {1..2400}; do "$@" && return; sleep 0.1; done; echo "never: $*" >&2; return 1; }
waiting() { [[ $(squeue --noheader --jobs="$1" --format=%T) == PENDING ]]; }
idle() { [[ -z $(squeue --noheader) ]]; }

touch hold
submit
await test -e held0 -a -e held1
rm hold
scancel 1_0
scancel --batch --signal=USR1 1_1

# Slurm holds a requeued job back for two minutes. A node refuses one that restarts in the second of its end.
await waiting 1_1
scontrol update JobId=1_1 StartTime=now+2
await idle
cat "$folder"/logs/slurm-*-merge.out
submit --wait
submit
