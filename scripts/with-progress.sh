#!/usr/bin/env bash
# Runs a command, and says every 15 s that it is still at work. Cargo is silent while it compiles one
# large crate.
#
#   scripts/with-progress.sh compiling cargo build
set -euo pipefail

what=$1
shift

# In a terminal, the line takes the place of cargo's progress bar.
clear_line=
[[ ! -t 2 ]] || clear_line=$'\r\e[K'

# The command takes over this script's process, so it gets its signals and gives its exit status.
report() {
    local due=15
    while kill -0 $$ 2>/dev/null; do
        if ((SECONDS >= due)); then
            echo "${clear_line}still $what after $SECONDS s" >&2
            due=$((due + 15))
        fi
        sleep 0.2
    done
}

report &
exec "$@"
