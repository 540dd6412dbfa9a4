# shellcheck shell=bash
# What the scripts that use cudasim share. They source it from the project's top folder.

# shellcheck disable=SC2034 # they use it
daub=${DAUB:-build/bin/daub}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export DAUB_CACHE=$scratch/cache

simulate() { bash "${DAUB_SHARED:-../shared}/cudasim/run" "$@"; }

die() {
    echo "gpu: $*" >&2
    exit 1
}
