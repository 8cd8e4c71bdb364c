# The set-up that ./run and .ci/run share. Source it with $root set to the checkout.
# It prints only to standard error, which keeps the output of --json clean.
venv="$root/.venv"
python="$venv/bin/python"

say() { printf 'notchbench: %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null 2>&1; }

# install_system WHAT APT_PACKAGES DNF_PACKAGES: install as root, or else print the line that does.
install_system() {
    if have apt-get; then
        line="sudo apt-get update && sudo apt-get install -y $2"
    elif have dnf; then
        line="sudo dnf install -y $3"
    else
        say "$1 must be installed. On Debian the packages are: $2"
        return 1
    fi
    if [ "$(id -u)" -eq 0 ]; then
        say "installing $1"
        # The package lists are left unquoted so that they split into words.
        if have apt-get; then
            apt-get update -qq >&2 || true
            DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $2 >&2 &&
                return
        else
            dnf install -qy $3 >&2 && return
        fi
    fi
    say "$1 must be installed. Run:"
    printf '    %s\n' "$line" >&2
    return 1
}

find_python() {
    for candidate in ${PYTHON:+"$PYTHON"} python3 python python3.14 python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            printf '%s\n' "$candidate"
            return
        fi
    done
    say "needs Python 3.11 or newer. If you have one, name it: PYTHON=/path/to/python3 ./run ..."
    return 1
}

create_environment() {
    base=$(find_python)
    say "creating a virtual environment in $venv"
    [ -x "$python" ] || "$base" -m venv --clear --without-pip "$venv" >&2
    "$python" -m ensurepip --default-pip >/dev/null 2>&1 && return
    # Debian and Ubuntu ship Python without ensurepip; the system's pip can stand in for it.
    "$base" -m pip --python "$python" install --quiet pip >/dev/null 2>&1 && return
    version=$("$python" -c 'import sys; print(*sys.version_info[:2], sep=".")')
    install_system "Python's venv module" "python$version-venv" python3-pip
    "$python" -m ensurepip --default-pip >/dev/null
}

# install_project [EXTRA]: runs pip only if pyproject.toml changed or the checkout moved.
install_project() {
    stamp="$venv/installed-${1:-base}"
    wanted="$root $(cksum <"$root/pyproject.toml")"
    [ -x "$python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
    "$python" -m pip --version >/dev/null 2>&1 || create_environment
    say "installing the Python packages; this happens once and takes a minute or two"
    (cd "$root" && "$python" -m pip install --quiet --disable-pip-version-check \
        --editable ".${1:+[$1]}" >&2)
    printf '%s\n' "$wanted" | tee "$stamp" >"$venv/installed-base"
}

# Gmsh's wheel links against OpenGL, X11 and OpenMP even though no window is ever opened.
install_gmsh_libraries() {
    [ -e "$venv/gmsh-loads" ] && return
    "$python" -c 'import gmsh' 2>/dev/null && : >"$venv/gmsh-loads" && return
    install_system "Gmsh's system libraries" \
        "libglu1-mesa libgl1 libxcursor1 libxinerama1 libxft2 libxrender1 libgomp1" \
        "mesa-libGLU libglvnd-glx libXcursor libXinerama libXft libXrender libgomp" &&
        "$python" -c 'import gmsh'
}
