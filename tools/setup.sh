# shellcheck shell=bash
# Finds or installs the tools that ./dev needs. Each need_* function is quick once it has succeeded.

CACHE=${EVOSCOPE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/evoscope}
[[ $CACHE == /* ]] || CACHE=$OLDPWD/$CACHE
WASM_TARGET=wasm32-unknown-unknown
# conda-forge's compiler and its wasm library must have the same version.
CONDA_RUST=1.96.0
RUSTUP_SECONDS=60
# Unless Cargo's home is on PATH, Cargo prefers its clippy to the one beside the compiler.
PATH=$PWD/node_modules/.bin:$PATH:$CACHE/conda/bin:$CACHE/cargo/bin:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '\n== %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

give_up() {
  say "$*"
  exit 1
}

# macOS has no timeout(1), but it has Perl.
within_seconds() {
  if has timeout; then timeout "$@"; else perl -e 'alarm shift; exec @ARGV' "$@"; fi
}

conda_install() {
  has micromamba || return 1
  local verb=create
  [[ ! -d $CACHE/conda/conda-meta ]] || verb=install
  say "Installing $* from conda-forge into $CACHE/conda"
  micromamba "$verb" --yes --quiet --prefix "$CACHE/conda" --override-channels --channel conda-forge "$@"
}

apt_install() {
  has apt-get || return 1
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  if ((EUID != 0)); then
    has sudo || return 1
    apt=(sudo "${apt[@]}")
  fi
  say "Installing $* with apt"
  "${apt[@]}" update && "${apt[@]}" install --yes --no-install-recommends "$@" >/dev/null
}

# Succeeds if the given compiler is new enough for the crate and has the wasm standard library.
builds_wasm() {
  local version oldest
  version=$("$1" --version 2>/dev/null | cut -d . -f 2) || return 1
  oldest=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' Cargo.toml)
  ((version >= oldest)) && [[ -d $("$1" --print target-libdir --target "$WASM_TARGET") ]]
}

need_rust() {
  builds_wasm rustc && return
  if ! builds_wasm "$CACHE/conda/bin/rustc"; then
    if has rustup; then
      say "Asking rustup for $WASM_TARGET (for at most $RUSTUP_SECONDS s)"
      within_seconds $RUSTUP_SECONDS rustup target add "$WASM_TARGET" && builds_wasm rustc && return
    fi
    conda_install "rust=$CONDA_RUST" "rust-std-$WASM_TARGET=$CONDA_RUST" ||
      give_up "Install a current Rust (https://rustup.rs), then run: rustup target add $WASM_TARGET"
  fi
  PATH=$CACHE/conda/bin:$PATH
}

# The program's version must equal the crate's.
need_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $version" ]] && return
  local root=$CACHE/wasm-bindgen-$version
  if [[ ! -x $root/bin/wasm-bindgen ]]; then
    say "Building wasm-bindgen $version into $root (once; a few minutes)"
    CARGO_PROFILE_DEV_DEBUG=false cargo install wasm-bindgen-cli --quiet --debug --version "$version" --root "$root"
  fi
  PATH=$root/bin:$PATH
}

# Versions before 116, which Debian and Ubuntu still have, break wasm-bindgen's tables.
need_wasm_opt() {
  local version
  for WASM_OPT in wasm-opt "$CACHE"/{conda,cargo}/bin/wasm-opt; do
    version=$("$WASM_OPT" --version 2>/dev/null | cut -d ' ' -f 3) || continue
    ((version < 116)) || return 0
  done
  WASM_OPT=$CACHE/conda/bin/wasm-opt
  conda_install binaryen && return
  WASM_OPT=$CACHE/cargo/bin/wasm-opt
  cargo install wasm-opt --locked --root "$CACHE/cargo"
}

# A program that both conda-forge and crates.io offer under its own name.
need_cargo_tool() {
  has "$1" || conda_install "$1" || cargo install "$1" --debug --root "$CACHE/cargo"
}

# need_program COMMAND DEBIAN_PACKAGE
need_program() {
  has "$1" || apt_install "$2" || give_up "Install $1 and put it on PATH."
}

first_program() {
  local name
  for name in "$@"; do
    command -v "$name" && return
  done
  return 1
}

need_chromium() {
  local names=(chromium chromium-browser google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
  EVOSCOPE_CHROMIUM=${EVOSCOPE_CHROMIUM:-$(first_program "${names[@]}" || true)}
  if [[ -z $EVOSCOPE_CHROMIUM ]]; then
    apt_install chromium chromium-driver || give_up "Install Chromium, or set EVOSCOPE_CHROMIUM to its path."
    EVOSCOPE_CHROMIUM=$(first_program "${names[@]}")
  fi
  export EVOSCOPE_CHROMIUM
}

# Playwright opens a window for each test. The headless shell has none to draw, and so takes a third of the time.
need_page_browser() {
  local shell=chromium-headless-shell is_chosen=${EVOSCOPE_CHROMIUM:-}
  need_chromium
  [[ -z $is_chosen ]] || return 0
  has $shell || { apt-cache show $shell &>/dev/null && apt_install $shell; } || return 0
  EVOSCOPE_HEADLESS_SHELL=$(command -v $shell)
  export EVOSCOPE_HEADLESS_SHELL
}

need_firefox() {
  local names=(firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox)
  EVOSCOPE_FIREFOX=${EVOSCOPE_FIREFOX:-$(first_program "${names[@]}" || true)}
  if [[ -z $EVOSCOPE_FIREFOX ]]; then
    apt_install firefox-esr || give_up "Install Firefox, or set EVOSCOPE_FIREFOX to its path."
    EVOSCOPE_FIREFOX=$(first_program "${names[@]}")
  fi
  # geckodriver wants the real binary, not a link to it.
  EVOSCOPE_FIREFOX=$(readlink -f "$EVOSCOPE_FIREFOX")
  export EVOSCOPE_FIREFOX
}

# Without it, the check that an exported paper compiles is skipped.
want_pdflatex() {
  has pdflatex || apt_install texlive-latex-base texlive-latex-recommended poppler-utils || say "pdflatex could not be installed."
}

webdriver_settings() {
  local flags='"--disable-background-networking", "--disable-component-update", "--disable-quic"'
  # Chromium refuses to start as root with its sandbox on.
  ((EUID != 0)) || flags+=', "--no-sandbox"'
  cat <<END
{
  "goog:chromeOptions": { "binary": "$EVOSCOPE_CHROMIUM", "args": [$flags] },
  "moz:firefoxOptions": { "binary": "$EVOSCOPE_FIREFOX" }
}
END
}

node_is_recent() {
  has npm && node -e 'const [a, b] = process.versions.node.split(".").map(Number);
    process.exit(a > 22 || (a === 22 && b >= 13) || (a === 20 && b >= 19) ? 0 : 1)'
}

need_node_modules() {
  if ! node_is_recent; then
    [[ -x $CACHE/conda/bin/node ]] || conda_install 'nodejs>=22.13' ||
      give_up "Install Node.js 20.19, 22.13 or later (https://nodejs.org)."
    PATH=$CACHE/conda/bin:$PATH
  fi
  cmp -s package-lock.json node_modules/.installed-lock.json && return
  say "Installing the npm packages"
  npm ci --no-audit --no-fund --loglevel error
  cp package-lock.json node_modules/.installed-lock.json
}

# need_venv NAME REQUIREMENTS makes $CACHE/NAME.
need_venv() {
  local venv=$CACHE/$1
  # Its pip starts only while the interpreter that made it is there, and the folder has not moved.
  if ! "$venv/bin/pip" --version &>/dev/null; then
    need_program python3 python3
    python3 -m venv --clear "$venv" || { apt_install python3-venv && python3 -m venv --clear "$venv"; } ||
      give_up "Install Python 3.11 or later, with its venv module."
  fi
  cmp -s "$2" "$venv/installed.txt" && return
  say "Installing $2 into $venv"
  "$venv/bin/python" -m pip install --quiet --no-compile --requirement "$2" || give_up "pip could not install $2."
  cp "$2" "$venv/installed.txt"
}
