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
case "$output/" in "$input"/*) echo "$output is inside the input; put it outside" >&2; exit 2 ;; esac
maskpipe=${MASKPIPE:-maskpipe}
part_bytes=${PART_BYTES:-4000000000}
work=$output.work

# The plan is made once: a job's number in the log must mean the same job when the run resumes.
mkdir -p -m 700 -- "$work"
settings=$(printf '%q ' "$input" "$PWD" "$@")
if [ ! -e "$work/plan" ]; then
  mkdir -p -- "$work/parts" "$work/stats"
  printf '%s' "$settings" > "$work/settings"
  find "$input" ! -type f ! -type d -printf 'skipped, as it is not a regular file: %p\n' >&2
  find "$input" -type f -printf '%s %P\0' > "$work/files"
  : > "$work/plan.new"
  file=0
  while IFS= read -r -d '' line; do
    file=$((file + 1)) name=${line#* } parts=$((${line%% *} / part_bytes + 1)) suffix=
    case ${name,,} in *.gz) parts=1 suffix=.gz ;; *.csv | *.tsv) parts=1 ;; esac
    for ((part = 1; part <= parts; part++)); do
      printf '%q ' "$maskpipe" "$@" --jobs 1 --part "$part/$parts" -o "$work/parts/$file-$part$suffix" \
        --stats "$work/stats/$file-$part.stats.json" -- "$input/$name"
      printf '\0'
    done >> "$work/plan.new"
    printf '%s %s %s\0' "$parts" "${suffix:--}" "$name"
  done < "$work/files" > "$work/outputs"
  mv -- "$work/plan.new" "$work/plan"
fi
[ "$(cat "$work/settings")" = "$settings" ] || { echo "$work is from a run with other flags; delete it to start anew" >&2; exit 2; }

# Workers get commands, never data. A failed job is tried again on another machine.
parallel --null --sshloginfile "$hosts" --workdir "$PWD" --env MASKPIPE_KEY --retries 3 \
  --joblog "$work/log" --resume-failed < "$work/plan" ||
  { echo "some jobs failed (see $work/log); mend the cause and run this again" >&2; exit 2; }

"$maskpipe" merge "$work/stats" -o "$output.stats.json"
grep -q '^  "complete": true' "$output.stats.json" || { echo "the run is incomplete; delete $work/log and run this again" >&2; exit 2; }

mkdir -p -m "$(stat -c %a -- "$input")" -- "$output"
file=0
while IFS= read -r -d '' line; do
  file=$((file + 1)) parts=${line%% *} line=${line#* }
  suffix=${line%% *} name=${line#* }
  first=$work/parts/$file-1${suffix#-}
  # A part that is gone was put in place by an earlier try.
  [ -e "$first" ] || continue
  mkdir -p -- "$(dirname -- "$output/$name")"
  if [ "$parts" -gt 1 ]; then
    for ((part = 1; part <= parts; part++)); do cat -- "$work/parts/$file-$part"; done > "$work/joined"
    chmod --reference="$first" -- "$work/joined"
    mv -- "$work/joined" "$output/$name"
    rm -- "$work/parts/$file"-*
  else
    mv -- "$first" "$output/$name"
  fi
done < "$work/outputs"
rm -r -- "$work"
