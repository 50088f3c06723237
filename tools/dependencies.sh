# shellcheck shell=bash
# Keeps other people's crates, compiled, in the tool cache, so that a fresh clone compiles only ours.
# Checkouts cannot simply share a target folder: Cargo would take one's build of our crate for another's.

dependency_archive() {
  local key
  key=$({ rustc --version && cat Cargo.toml Cargo.lock .cargo/config.toml; } | cksum | cut -d ' ' -f 1)
  echo "$CACHE/dependencies/$key.tar"
}

restore_dependencies() {
  local archive
  archive=$(dependency_archive)
  [[ -f $archive && ! -e $TARGET_DIR ]] || return 0
  mkdir -p "$TARGET_DIR"
  tar -xf "$archive" -C "$TARGET_DIR" || rm -rf "$TARGET_DIR"
}

keep_dependencies() {
  local archive
  archive=$(dependency_archive)
  [[ ! -f $archive ]] || return 0
  rm -rf "$CACHE/dependencies" && mkdir -p "$CACHE/dependencies"
  # Cargo compares times to the nanosecond, which only the pax format keeps.
  tar --format pax -cf "$archive.part" -C "$TARGET_DIR" \
    --exclude '*evoscope*' --exclude 'cli-*' --exclude incremental --exclude test-logs . &&
    mv "$archive.part" "$archive"
}
