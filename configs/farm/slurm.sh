#!/usr/bin/env bash
# Submits the jobs, and prints the id of each one's last step. Options such as --partition are passed on to sbatch.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

# By default Slurm takes no array index above 1,000, so beyond that each task does several pieces in turn.
largest_array=1000
share_of() { echo $((($1 + largest_array - 1) / largest_array)); }

# start_early FOLDER PIECES: each line "ready N" frees the task that begins with piece N from waiting for the analyses.
# Where that cannot be done, the task starts when they have all ended.
start_early() {
    local word piece share
    share=$(share_of "$2")
    while read -r word piece; do
        if [[ $word != ready || ! -s $1/slurm-pieces ]] || (((piece - 1) % share != 0)); then continue; fi
        scontrol update JobId="$(<"$1/slurm-pieces")_$(((piece - 1) / share + 1))" Dependency= 2>/dev/null || true
    done
}

# On a node: --task FOLDER STEP COUNT [PIECES FREE], where FREE is 1 if the first piece needs no checkpoint.
if [[ ${1:-} == --task ]]; then
    folder=$2 step=$3 count=$4
    ((count > 0)) || exec bash "$folder/task.sh" "$step" json
    share=$(share_of "$count")
    first=$(((SLURM_ARRAY_TASK_ID - 1) * share + 1))
    last=$((first + share - 1 < count ? first + share - 1 : count))
    [[ $step == analyse ]] || exec bash "$folder/task.sh" "$step" "$first-$last" json
    bash "$folder/task.sh" analyse "$first-$last" json
    {
        ((first > 1 || $6 == 0)) || echo ready 1
        bash "$folder/task.sh" carry "$first-$last"
    } | start_early "$folder" "$5"
    exit
fi

options=("$@")
# A task that asks for one CPU often gets both threads of a core.
cpus=${SBATCH_CPUS_PER_TASK:-2}
asks_for_memory=1
[[ -z ${SBATCH_MEM_PER_NODE:-}${SBATCH_MEM_PER_CPU:-}${SBATCH_MEM_PER_GPU:-} ]] || asks_for_memory=0
while (($# > 0)); do
    case $1 in
        -c | --cpus-per-task) cpus=${2:-$cpus} ;;
        --cpus-per-task=*) cpus=${1#*=} ;;
        -c[0-9]*) cpus=${1#-c} ;;
        --mem | --mem=* | --mem-per-* | --exclusive*) asks_for_memory=0 ;;
    esac
    shift
done
[[ $cpus =~ ^[0-9]+$ ]] || cpus=2
# A node whose memory was never configured has 1 MB, and would refuse any request.
if [[ $(sinfo --noheader --exact --format=%m 2>/dev/null | sort -n | tail -n 1) == 1 ]]; then asks_for_memory=0; fi

# submit STEP COUNT [ARGUMENT]...
submit() {
    local own=() share
    if (($2 > 0)); then
        share=$(share_of "$2")
        own+=("--array=1-$((($2 + share - 1) / share))")
    fi
    if ((asks_for_memory)); then own+=("--mem=${megabytes}M"); fi
    id=$(sbatch --parsable --requeue --job-name="daub-$1" --output="$folder/logs/%x-%j.log" "${after[@]}" \
        "${options[@]}" "${own[@]}" --wrap="exec bash submit.sh --task $folder $*")
    id=${id%%;*}
    after=("--dependency=afterok:$id" --kill-on-invalid-dep=yes)
}

# job FOLDER TRACKS ANALYSES PIECES FREE JOINS MEGABYTES..., the last being for 1, 2, 4 and so on threads.
job() {
    local folder=$1 tracks=$2 analyses=$3 pieces=$4 free=$5 joins=$6 megabytes threads=1 after=()
    for megabytes in "${@:7}"; do
        ((threads < 10#$cpus)) || break
        threads=$((threads * 2))
    done
    mkdir -p "$folder/logs"
    rm -f "$folder/slurm-pieces"
    if ((tracks)); then submit track 0; fi
    if ((analyses > 0)); then submit analyse "$analyses" "$pieces" "$free"; fi
    submit piece "$pieces"
    echo "$id" >"$folder/slurm-pieces"
    if ((joins)); then submit join 0; fi
    echo "$id"
}

