#!/usr/bin/env bash
# Masks a tree with a Slurm job array, and merges when it is done. It prints the ids of the two jobs.
#
#   slurm.sh SHARDS INPUT_FOLDER OUTPUT_FOLDER -d DICTIONARY [other maskpipe flags]
#
# Set the partition, account and time with SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT.
set -euo pipefail
[ $# -ge 4 ] || { echo "usage: $0 SHARDS INPUT_FOLDER OUTPUT_FOLDER -d DICTIONARY [flags]" >&2; exit 2; }
shards=$1 input=$2 output=${3%/}
shift 3
maskpipe=${MASKPIPE:-maskpipe}

submit() { sbatch --parsable "${@:2}" <<< "#!/usr/bin/env bash
$1" | cut -d';' -f1; }

# Slurm requeues a task whose node fails. One that is killed by a signal asks for that itself, up to three times.
array=$(submit "$(printf '%q ' "$maskpipe" "$@" --jobs 1 --shard "auto/$shards" --out-dir "$output" -- "$input")"'
status=$?
if [ $status -gt 128 ] && [ "${SLURM_RESTART_COUNT:-0}" -lt 3 ]; then scontrol requeue "$SLURM_JOB_ID"; fi
exit $status' --job-name maskpipe --array "1-$shards" --requeue)

# The merge runs however the array ends, and names any shard that is missing.
merge=$(submit "$(printf '%q ' "$maskpipe" merge "$output.shards" -o "$output.stats.json")" \
  --job-name maskpipe-merge --dependency "afterany:$array")
echo "$array $merge"
