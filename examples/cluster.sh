#!/usr/bin/env bash
# Masks a tree on several machines, with GNU parallel over SSH. docs/cluster.md explains it.
#
#   cluster.sh HOSTS INPUT_FOLDER OUTPUT_FOLDER -d DICTIONARY [other maskpipe flags]
#
# Every machine must see the files under the same paths. Run it again to resume.
set -euo pipefail
[ $# -ge 4 ] || { echo "usage: $0 HOSTS INPUT_FOLDER OUTPUT_FOLDER -d DICTIONARY [flags]" >&2; exit 2; }
hosts=$1 input=$(realpath -e -- "$2") output=$(realpath -m -- "$3")
shift 3
maskpipe=${MASKPIPE:-maskpipe}
shards=$(($(du -sb -- "$input" | cut -f1) / ${PART_BYTES:-4000000000} + 1))

# The workers need the key, the settings, and each variable that holds a secret.
variables=MASKPIPE_KEY,MASKPIPE_CONFIG${PASS_ENV:+,$PASS_ENV} last=
for flag in "$@"; do
  case $last in --secret-env | --optional-secret-env) variables+=,$flag ;; esac
  case $flag in --secret-env=* | --optional-secret-env=*) variables+=,${flag#*=} ;; esac
  last=$flag
done

# Workers get commands, never data. A failed shard is tried again on another machine.
mkdir -p -m 700 -- "$output.shards"
for ((shard = 1; shard <= shards; shard++)); do
  printf '%q ' "$maskpipe" "$@" --jobs 1 --shard "$shard/$shards" --out-dir "$output" -- "$input"
  printf '\0'
done | parallel --null --sshloginfile "$hosts" --workdir "$PWD" --env "$variables" --retries 3 \
  --joblog "$output.shards/log" --resume-failed ||
  { echo "some shards failed (see $output.shards/log); mend the cause and run this again" >&2; exit 2; }

"$maskpipe" merge "$output.shards" -o "$output.stats.json"
rm -r -- "$output.shards"
