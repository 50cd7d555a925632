# The set-up that ./scmap and ./test share. The caller sets $root to the checkout.
# Nothing here reads standard input or writes to standard output: both belong to the program.

# ca-certificates brings libssl, under whichever name the release has for it. The SDK restores nothing without the two.
readonly runtime_packages=(libusrsctp2 libsctp1 ca-certificates)
readonly program=$root/artifacts/bin/Cli/release/scmap
readonly built_from=$root/artifacts/built-from

say() {
  echo "${0##*/}: $*" >&2
}

# Puts dotnet on the path, and sets DOTNET_ROOT, by which the program finds its runtime.
find_dotnet() {
  local dotnet
  if ! dotnet=$(PATH=$PATH:${DOTNET_ROOT:-/usr/share/dotnet}:${HOME:-}/.dotnet:/usr/lib/dotnet type -P dotnet); then
    say "dotnet was not found. Install the .NET 10 SDK, or set DOTNET_ROOT to its folder."
    return 1
  fi

  DOTNET_ROOT=$(dirname "$(readlink -f "$dotnet")")
  if [[ ! -d $DOTNET_ROOT/shared ]]; then
    # A version manager's wrapper: only the real program knows where it lives.
    DOTNET_ROOT=$("$dotnet" --list-runtimes </dev/null | sed -n '$s|.*\[\(.*\)/shared/.*|\1|p')
  fi

  export DOTNET_ROOT PATH=$PATH:$DOTNET_ROOT
}

# Runs the SDK, which then needs no ICU library, and leaves no server behind.
sdk() {
  DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_GENERATE_ASPNET_CERTIFICATE=false \
    DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 MSBUILDDISABLENODEREUSE=1 \
    MSBUILDTERMINALLOGGER=off UseSharedCompilation=false dotnet "$@" </dev/null
}

# Runs a command while no other set-up of this checkout is running.
exclusively() {
  mkdir -p "$root/artifacts" || return
  {
    flock --nonblock 9 || { say "waiting for another set-up of this checkout"; flock 9; }
    "$@" 9>&-
  } 9>"$root/artifacts/lock"
}

# Prints those of the given Debian packages that are not installed; on other systems, none.
missing_packages() {
  type -P dpkg-query >/dev/null || return 0
  local installed package
  installed=$(dpkg-query --show --showformat='${db:Status-Status}:${Package}\n' "$@" 2>/dev/null) || true
  for package; do
    grep --quiet --line-regexp --fixed-strings "installed:$package" <<<"$installed" || echo "$package"
  done
}

install_packages() {
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    # sudo may ask for a password only where somebody is there to type it.
    [[ -t 0 && -t 2 ]] && as_root=(sudo) || as_root=(sudo --non-interactive)
  fi

  if ((EUID == 0)) || type -P sudo >/dev/null; then
    say "installing the Debian packages ${missing[*]}"
    "${as_root[@]}" "$root/scripts/install-packages" "${missing[@]}" </dev/null >&2 && return
  fi

  say "could not install ${missing[*]}. As root, run: apt-get update && apt-get install ${missing[*]}"
  return 1
}

# Changes when a source of the program is added, removed or edited, and when the checkout moves.
fingerprint() {
  { find "$root"/{src,asn1} "$root"/Directory.* -type f -printf '%p %s %T@\n' 2>/dev/null || true; } |
    LC_ALL=C sort | cksum
}

program_is_current() {
  [[ -x $program && -f $built_from && $(<"$built_from") == "$(fingerprint)" ]]
}

# A compiler that stays warm from one project to the next halves a build. This one is the build's own, and ends with it.
with_compiler_server() (
  local id=scmap-$BASHPID compiler
  compiler=$DOTNET_ROOT/sdk/$(sdk --version)/Roslyn/bincore/VBCSCompiler.dll
  trap 'sdk "$compiler" -shutdown "-pipename:$id" >/dev/null 2>&1' EXIT
  "$@" -property:UseSharedCompilation=true "-property:SharedCompilationId=$id"
)

# Builds a project or the solution, and notes the sources that the program now stands for.
build() {
  local sources
  sources=$(fingerprint)
  rm -f "$built_from"
  with_compiler_server sdk build --configuration Release --verbosity quiet "$@" >&2 || return
  echo "$sources" >"$built_from"
}
