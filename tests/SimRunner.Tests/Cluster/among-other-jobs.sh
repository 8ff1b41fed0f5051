#!/usr/bin/env bash
# Inside slurm-sandbox, with arrays of two: submits with -Q and with variables that change what Slurm's programs do.
# The jobs are held until the end, so nothing depends on when they run.
set -euo pipefail
program=$1
simfarm() {
  SQUEUE_PARTITION=other SQUEUE_STATES=running SQUEUE_NAMES=other SCANCEL_NAME=other SBATCH_WAIT=1 \
    SBATCH_ARRAY_INX=0-1 "$program" "$@"
}
submit() { simfarm submit study.yaml --shards 3 --out out "$@" -- -Q --hold; }

# SimFarm 1.0 left the numbers 1 and 2. The first is now an unrelated job, and the second is still the folder's merge.
mkdir -p out/.simfarm
printf '1\n2\n' >out/.simfarm/jobs
sbatch -Q --hold --wrap=true
printf '#!/bin/bash\nexec %s merge %s\n' "$program" "$PWD/out" | sbatch -Q --hold
if submit 2>refusal; then exit 1; fi
grep -q 'scancel 2$' refusal
scancel 2

submit
submit
simfarm status out
scancel 4
submit
echo queued: $(squeue --noheader --format=%F | sort -nu)
scontrol release 3,6,7
submit --wait
