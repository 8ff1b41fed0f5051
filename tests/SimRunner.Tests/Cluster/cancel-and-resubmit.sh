#!/usr/bin/env bash
# Inside slurm-sandbox: cancels one running task, warns another of its time limit, and submits again.
set -euo pipefail
simfarm=$1 folder=$2
submit() { "$simfarm" submit study.yaml --shards 3 --out "$folder" "$@" -- --partition=main; }
await() { for _ in {1..2400}; do "$@" && return; sleep 0.05; done; echo "never: $*" >&2; return 1; }
at_work() { [[ -s $folder/logs/shard-$1-of-3.log ]]; }
waiting() { [[ $(squeue --noheader --jobs="$1" --format=%T) == PENDING ]]; }
idle() { [[ -z $(squeue --noheader) ]]; }

submit
array=$(head -n 1 "$folder/.simfarm/jobs")
{ await at_work 0 && scancel "${array}_0"; } &
await at_work 1
scancel --batch --signal=USR1 "${array}_1"
wait $!

# Slurm holds a requeued job back for two minutes.
await waiting "${array}_1"
scontrol update JobId="${array}_1" StartTime=now
await idle
cat "$folder"/logs/slurm-*-merge.out
submit --wait
submit
