#!/bin/sh
# Removes the files that install.sh put in this folder, and no others. Plans and settings stay.
set -eu
unset CDPATH

only_files=
target=$(dirname -- "$0")
if [ "${1-}" = --only-files ]; then # install.sh clearing an older version
    only_files=yes
    target=$2
elif [ $# -gt 0 ]; then
    echo "Usage: sh uninstall.sh" >&2
    exit 1
fi
cd -- "$target"
target=$(pwd -P)
if [ ! -f installed-files.txt ]; then
    printf '%s\n' "This copy was not installed, so nothing was removed." \
        "Run the uninstall.sh of the installed copy, usually: sh ~/.local/opt/ccplan/uninstall.sh" >&2
    exit 1
fi

tr '\n' '\0' <installed-files.txt | xargs -0 rm -f --
# rmdir refuses a folder that holds anything else, which is what is wanted.
sed -n 's|/[^/]*$||p' installed-files.txt | sort -ru | tr '\n' '\0' | xargs -0 rmdir -p -- 2>/dev/null || true
rm installed-files.txt
[ -z "$only_files" ] || exit 0

# The menu entry and the command may by now belong to a copy in another folder.
entry=${XDG_DATA_HOME:-$HOME/.local/share}/applications/ccplan.desktop
plain=$(printf '%s' "$target" | sed 's/\\/\\\\/g')
if grep -qsxF "Icon=$plain/_internal/ccplan/resources/icon.svg" "$entry"; then
    rm "$entry"
fi
if [ "$(readlink "$HOME/.local/bin/ccplan")" = "$target/ccplan" ]; then
    rm "$HOME/.local/bin/ccplan"
fi

cd /
echo "Case-Control Planner is removed. Your plans and settings are kept."
rmdir "$target" 2>/dev/null || printf '%s\n' "$target holds other files, and was kept."
