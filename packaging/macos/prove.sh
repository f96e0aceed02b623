#!/bin/bash
# Copies the app from its disk image, runs its commands, and waits for its window.
#     bash packaging/macos/prove.sh dist/ccplan-*.dmg
set -euo pipefail
here=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
app="$scratch/Mes données/Case-Control Planner.app"

hdiutil attach -nobrowse -readonly -mountpoint "$scratch/image" "$1"
ditto "$scratch/image/Case-Control Planner.app" "$app"
hdiutil detach "$scratch/image"
codesign --verify --deep --strict "$app"
python3 "$here/../prove.py" program "$app/Contents/MacOS/ccplan"

CCPLAN_HOME="$scratch/settings" "$app/Contents/MacOS/ccplan" &
program=$!
trap 'kill "$program"; rm -rf "$scratch"' EXIT
swift "$here/wait_for_window.swift" "$program"
if [ -e "$scratch/settings/errors.log" ]; then
    cat "$scratch/settings/errors.log"
    exit 1
fi
