#!/bin/sh
# Installs Case-Control Planner for this user, or upgrades it. Needs no password and no network.
#     sh install.sh [FOLDER]      the default is ~/.local/opt/ccplan
set -eu
unset CDPATH

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

case ${1-} in -*) fail "Usage: sh install.sh [FOLDER]" ;; esac
here=$(cd -- "$(dirname -- "$0")" && pwd -P)
files=$here/_internal/files.txt
[ -f "$files" ] || fail "Unpack the whole archive first, then run the install.sh in it."
target=${1:-$HOME/.local/opt/ccplan}
{ mkdir -p "$target" && [ -w "$target" ]; } || fail "You may not write to $target. Name another folder."
target=$(cd "$target" && pwd -P)
record=$target/installed-files.txt

while IFS= read -r name; do
    if [ "$here" != "$target" ] && { [ -e "$target/$name" ] || [ -L "$target/$name" ]; }; then
        grep -qsxF -- "$name" "$record" ||
            fail "$target/$name is in the way, and was not installed by ccplan. Move it, or name another folder."
    fi
done <"$files"

# The older version stays until the new one is whole, and is known to start.
stage=$(mktemp -d "$target/.installing-XXXXXX")
trap 'rm -rf "$stage"' EXIT
trap 'exit 1' HUP INT TERM
cp "$files" "$stage/new-files"
(cd "$here" && tr '\n' '\0' <"$files" | xargs -0 cp -P --parents -t "$stage") ||
    fail "The files could not be copied. Check that the disk has room. Nothing was changed."
chmod +x "$stage/ccplan" "$stage/install.sh" "$stage/uninstall.sh"
version=$("$stage/ccplan" --version) ||
    fail "ccplan cannot run from $target on this system, which may be too old. Nothing was changed."

if [ -f "$record" ]; then
    sh "$stage/uninstall.sh" --only-files "$target"
fi
cp "$stage/new-files" "$record" # first, so that an install that is cut short can be run again
(cd "$stage" && sed -n 's|/[^/]*$||p' new-files | sort -u | tr '\n' '\0' | (cd "$target" && xargs -0 mkdir -p))
while IFS= read -r name; do
    mv -f "$stage/$name" "$target/$name"
done <"$record"

# A desktop entry escapes backslashes in every value, and in Exec also what a shell would expand.
plain=$(printf '%s' "$target" | sed 's/\\/\\\\/g')
quoted=$(printf '%s' "$target" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
# GNOME looks for the program before it turns %% back into %, so such a path cannot come first.
case $target in *%*) starter='env ' ;; *) starter= ;; esac
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
mkdir -p "$menu" "$HOME/.local/bin"
cat >"$menu/ccplan.desktop" <<ENTRY
[Desktop Entry]
Type=Application
Name=Case-Control Planner
Comment=Sample size, power and protocol for a case-control study
TryExec=$plain/ccplan
Exec=$starter"$quoted/ccplan" %f
Icon=$plain/_internal/ccplan/resources/icon.svg
Terminal=false
Categories=Science;MedicalSoftware;
Keywords=ccplan;epidemiology;sample size;power;
StartupWMClass=ccplan
ENTRY

link=$HOME/.local/bin/ccplan
if [ -L "$link" ] && { [ ! -e "$link" ] || [ -f "$(dirname "$(readlink "$link")")/installed-files.txt" ]; }; then
    rm "$link"
fi
if [ -e "$link" ]; then
    printf '%s\n' "$link is another program, and was left alone."
else
    ln -s "$target/ccplan" "$link"
fi

printf '%s\n' "$version is installed. Open Case-Control Planner from the applications menu." \
    "To remove it, run uninstall.sh in $target"
