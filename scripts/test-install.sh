#!/usr/bin/env bash
# Installs the last commit from its packaged crate and from a git URL, deletes the sources, and runs each
# program as an ordinary user in an empty folder.
set -euo pipefail
cd "$(dirname "$0")/.."

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/install
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"

# A crate of an earlier version may be left.
rm -rf "$CARGO_TARGET_DIR/package"
git clone --quiet . "$work/checkout"
(cd "$work/checkout" && cargo package --quiet --locked --no-verify)
mkdir "$work/unpacked"
tar -xzf "$CARGO_TARGET_DIR"/package/dotbench-*.crate -C "$work/unpacked" --strip-components=1
cargo install --quiet --locked --root "$work/crate" --path "$work/unpacked"
cargo install --quiet --locked --root "$work/git" --git "file://$work/checkout"
cp examples/capture/board.sr "$work"
rm -rf "$work/checkout" "$work/unpacked"

user=()
((EUID != 0)) || user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)

# exits STATUS PATH ARGUMENT...
exits() {
    local status=0
    "${user[@]}" env -i PATH="$2" XDG_CACHE_HOME="$work/$kind-cache" "$work/$kind/bin/dotbench" "${@:3}" \
        >"$work/log" 2>&1 || status=$?
    echo "$kind: dotbench ${*:3}: exit $status"
    ((status == $1)) || { cat "$work/log"; exit 1; }
}

for kind in crate git; do
    mkdir -m 777 "$work/$kind-empty" "$work/$kind-cache"
    cd "$work/$kind-empty"
    # No Verilator, and no compiler.
    exits 0 /absent show --part SCD55102A HELLO
    exits 0 /absent decode ../board.sr --part SCD55102A
    exits 1 /absent check ../board.sr --part SCD55102A
    exits 2 /absent regress
    exits 0 "$PATH" regress "$@"
    tail -n 1 "$work/log"
    test -d "$work/$kind-cache/dotbench/designs"
done
