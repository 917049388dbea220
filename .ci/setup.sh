# Shared by the run scripts: finds or installs what they need, and builds. Prints only to stderr.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
builds=${PROXEMICA_BUILD:-$root/.build}
build=$builds/release

is_present() {
    case $1 in
        pc:*) pkg-config --exists "${1#pc:}" 2>/dev/null ;;
        /*) compgen -G "$1" >/dev/null ;;
        *) command -v "$1" >/dev/null ;;
    esac
}

# Each argument is PROBE=DEBIAN_PACKAGE. A probe is a command, a path, or pc:NAME for pkg-config.
need() {
    local wanted missing=() as_root=()
    for wanted in "$@"; do
        is_present "${wanted%=*}" || missing+=("${wanted##*=}")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-apt-get}" >/dev/null; then
        echo "Please install what Debian calls: ${missing[*]}" >&2
        exit 1
    fi
    echo "Installing missing packages: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

need_build_tools() {
    need cc=gcc /usr/include/stdio.h=libc6-dev meson=meson ninja=ninja-build \
        pkg-config=pkg-config pc:gsl=libgsl-dev
}

need_test_tools() {
    need_build_tools
    need pc:check=check c++=g++ /usr/include/simde=libsimde-dev /usr/include/recastnavigation=librecast-dev
}

# configure DIRECTORY [MESON OPTIONS...]
configure() {
    [ -f "$1/build.ninja" ] || meson setup "$1" "$root" "${@:2}" >&2
}

# The release build has its tests only once Check is there.
configure_with_tests() {
    need_test_tools
    configure "$build"
    [ -d "$build/tests/unit" ] || meson setup --reconfigure "$build" "$root" -Dtests=enabled >&2
}

# run_program FOLDER NAME ARGS...: builds FOLDER/NAME.c and runs it.
run_program() {
    local folder=$1 name=$2
    shift 2
    ninja -C "$build" "$folder/$name" >&2
    exec "$build/$folder/$name" "$@"
}

# no_such WHAT NAME FOLDER
no_such() {
    local known
    known=$(cd "$3" && grep -lE '^int main|^if __name__' -- *.c *.py 2>/dev/null | sed 's/\..*//' | sort -u | xargs)
    echo "There is no $1 '$2'. There are: $known" >&2
    exit 2
}

# need_python [REQUIREMENTS]: a virtual environment with these packages, in which `import proxemica`
# finds the checkout and the release build.
need_python() {
    local requirements=${1:-$root/tests/requirements.txt} environment=$builds/venv
    local stamp=$environment/installed-$(cksum <"$requirements" | tr ' ' -)
    python=$environment/bin/python
    if [ ! -f "$stamp" ]; then
        need python3=python3
        python3 -c 'import ensurepip' 2>/dev/null || need no-such-command=python3-venv
        echo "Installing Python packages into $environment" >&2
        [ -x "$python" ] || python3 -m venv "$environment" >&2
        "$python" -m pip install --quiet --requirement "$requirements" >&2
        touch "$stamp"
    fi
    export PYTHONPATH=$root/bindings/python PROXEMICA_LIBRARY=$build/lib/libproxemica.so.1
    export PROXEMICA_BUILD=$builds
}

# run_tool FOLDER WHAT NAME ARGS...: runs FOLDER/NAME.c or FOLDER/NAME.py.
run_tool() {
    local folder=$1 what=$2 name=${3:-}
    [ -f "$root/$folder/$name.c" ] || [ -f "$root/$folder/$name.py" ] ||
        no_such "$what" "$name" "$root/$folder"
    shift 3
    configure_with_tests
    [ -f "$root/$folder/$name.py" ] || run_program "$folder" "$name" "$@"
    meson compile -C "$build" proxemica:shared_library >&2
    need_python "$root/tests/bench/requirements.txt"
    PYTHONPATH=$PYTHONPATH:$root/tests/python exec "$python" "$root/$folder/$name.py" "$@"
}
