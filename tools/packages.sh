# shellcheck shell=sh
# need "PACKAGE...": installs the Debian packages that are missing, and sets `installed` to yes if there were any.
# Where that cannot be done it names them and goes on, since the system may have them under other names.

installed=no

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

need() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "dev: this needs your system's equivalents of these Debian packages: $1" >&2
        return
    fi
    missing=
    for package in $1; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0

    echo "dev: installing$missing" >&2
    as_root apt-get update -qq || true
    # shellcheck disable=SC2086 # a list of words
    if as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >&2; then
        # shellcheck disable=SC2034 # read by the script that includes this one
        installed=yes
    else
        echo "dev: could not install$missing; going on without them" >&2
    fi
}
