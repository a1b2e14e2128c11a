#!/usr/bin/env bash
# Cross-compile for 64-bit ARM, check the pinned digests under QEMU, and list the loops that are not
# vectorised for NEON. Arguments go to `setup.py build`, for example -j1.
#
# It needs Debian with the packages gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user, and
# a `python` of Debian's own minor version with Cython, NumPy and setuptools. It installs nothing:
# the arm64 packages and wheels are unpacked in build/aarch64, or in $AARCH64_HOME.
set -euo pipefail
cd "$(dirname "$0")/.."
home=$(realpath -m "${AARCH64_HOME:-build/aarch64}")
root=$home/root
python=python$(python -c 'import sysconfig; print(sysconfig.get_python_version())')

if [ ! -e "$home/unpacked" ]; then
    echo "== Debian's arm64 Python, and the wheels of NumPy and SciPy"
    # This apt has lists, a cache and an empty package database of its own, and only downloads.
    mkdir -p "$home"/apt/{lists,archives}/partial "$root"
    touch "$home/apt/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State="$home/apt" -o Dir::State::status="$home/apt/status" -o Dir::Cache="$home/apt")
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends "$python" "lib$python-dev" libstdc++6
    for package in "$home"/apt/archives/*.deb; do dpkg-deb -x "$package" "$root"; done
    python -m pip install -q --target "$home/site" --only-binary :all: --no-compile \
        --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 numpy scipy
    touch "$home/unpacked"
fi

echo "== The build"
includes="-I$root/usr/include/$python -I$home/site/numpy/_core/include -idirafter $root/usr/include"
rm -rf "$home/lib"
env -u GGDFAST_BUILD_LEVELS _PYTHON_HOST_PLATFORM=linux-aarch64 SETUPTOOLS_EXT_SUFFIX=.so \
    CC=aarch64-linux-gnu-gcc LDSHARED="aarch64-linux-gnu-gcc -shared" \
    CPPFLAGS="$includes -fopt-info-vec-optimized ${CPPFLAGS:-}" \
    python setup.py -q build --build-lib "$home/lib" --build-temp "$home/objects" "$@" \
    >"$home/build.log" 2>&1 || {
    grep -v 'optimized:' "$home/build.log"
    exit 1
}

echo "== Loops that are scalar on NEON"
python tools/vectorised.py --log "$home/build.log"

echo "== The digests"
for name in streams released_streams; do
    PYTHONPATH=$home/lib:$home/site OPENBLAS_NUM_THREADS=1 \
        qemu-aarch64 -cpu cortex-a72 -L "$root" "$root/usr/bin/$python" -s "tests/support/$name.py" \
        >"$home/$name.json"
    diff -I '"level"' "tests/data/$name.json" "$home/$name.json"
done
echo "All are as pinned."
