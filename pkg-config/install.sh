# Shared by setup.sh and setup-tests.sh: installs something, or says what the user has to do.

fail() {
  echo "setup: $1" >&2
  exit 1
}

# apt_install WHAT PACKAGE...
apt_install() {
  local what=$1 sudo=
  shift
  has apt-get || fail "please install $what, then run make again"
  [ "$(id -u)" = 0 ] || sudo=sudo
  echo "setup: installing $what (${sudo:+sudo }apt-get install $*)"
  $sudo apt-get update -qq || true # One unreachable source should not stop the others.
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null ||
    fail "could not install $what; please install it, then run make again"
}

# rustup_add COMPONENT...: false where there is no rustup, or it cannot download.
rustup_add() {
  has rustup || return 1
  echo "setup: installing $* (rustup component add)"
  rustup component add "$@" 2>/dev/null
}
