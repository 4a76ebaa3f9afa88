# Shared by setup.sh and setup-tests.sh: installs something, or says what the user has to do.

fail() {
  echo "setup: $1" >&2
  exit 1
}

# With NEVER_AS_ROOT, as under pip, nothing is installed system-wide.
as_root() {
  [ -z "${NEVER_AS_ROOT:-}" ] || return 1
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# One unreachable source should not stop the others.
apt_update() {
  echo "setup: reading the system's list of packages (apt-get update, as root)"
  as_root apt-get update -qq || true
}

# apt_install WHAT PACKAGE...
apt_install() {
  local what=$1
  shift
  has apt-get || fail "please install $what, then run make again"
  apt_update
  echo "setup: installing $what (apt-get install $*, as root)"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null ||
    fail "could not install $what. Run 'apt-get install $*' as root, then run make again"
}

# rustup_add COMPONENT...: false where there is no rustup, or it cannot download.
rustup_add() {
  has rustup || return 1
  echo "setup: installing $* (rustup component add)"
  rustup component add "$@" 2>/dev/null
}
