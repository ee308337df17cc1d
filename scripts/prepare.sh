#!/bin/sh
# Installs what the build of HiGHS needs and the machine lacks: cmake, make and libclang.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

has_libclang() {
    for folder in "${LIBCLANG_PATH:-/nonexistent}" /usr/lib/llvm*/lib /usr/lib64 /usr/lib /usr/local/lib \
        /Library/Developer/CommandLineTools/usr/lib \
        /Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib; do
        for library in "$folder"/libclang.so "$folder"/libclang.dylib; do
            [ -e "$library" ] && return 0
        done
    done
    return 1
}

give_up() {
    cat >&2 <<MESSAGE
Cannot install:$missing ($1).
Ask an administrator for them, load them as modules on a cluster, or use conda:
    conda install -c conda-forge cmake make clangdev
    export LIBCLANG_PATH="\$CONDA_PREFIX/lib"
Then run this command again.
MESSAGE
    exit 1
}

has cargo || { echo "Rust is missing; see https://rustup.rs" >&2; exit 1; }
has "${CXX:-c++}" || { echo "A C++ compiler is missing; install g++ or clang, or set CXX." >&2; exit 1; }

missing=""
has cmake || missing="$missing cmake"
has make || missing="$missing make"
has_libclang || missing="$missing libclang"
[ -n "$missing" ] || exit 0

if has apt-get; then
    libclang=libclang-dev install="apt-get install -y"
elif has dnf; then
    libclang=clang-devel install="dnf install -y"
elif has zypper; then
    libclang=clang-devel install="zypper --non-interactive install"
elif has pacman; then
    libclang=clang install="pacman -S --needed --noconfirm"
elif has brew; then
    libclang=llvm install="brew install"
else
    give_up "no known package manager"
fi

as_root=""
if [ "$(id -u)" -ne 0 ] && [ "$install" != "brew install" ]; then
    has sudo || give_up "not root, and there is no sudo"
    as_root=sudo
fi

packages=$(echo "$missing" | sed "s/libclang/$libclang/")
echo "Installing what the build needs: ${as_root:+sudo }$install$packages"
if has apt-get; then
    $as_root apt-get update -qq || give_up "apt-get update failed"
fi
# The command and the packages are lists of words.
# shellcheck disable=SC2086
$as_root $install $packages || give_up "the package manager failed"
