#!/bin/sh
# run.sh PROGRAM [LIBFUZZER_OPTION...]: runs one target from its seeds, and reports as a Criterion suite does.
# With FUZZ_KEEP=yes, inputs that reach new code are kept beside the program, and the next such run starts from them.
set -eu
program=$(realpath "$1")
shift
name=$(basename "$program" -fuzz)
cd "$(dirname "$0")/../.."

work=$program.work
rm -rf "$work/seeds" "$work/new"
mkdir -p "$work/seeds" "$work/new" "$work/kept"
case $name in
chip) find schemas/chips tests/fixtures -name '*.json' ! -name '*.lut.json' ;;
project) find samples tests/fixtures -name '*.lut.json' ;;
*) find tests/fuzz/seeds tests/fixtures -type f ! -name '*.json' ;;
esac | while read -r seed; do
    cp "$seed" "$work/seeds/$(printf '%s' "$seed" | tr / -)"
done
corpus=$work/new
[ "${FUZZ_KEEP:-no}" = no ] || corpus=$work/kept

export G_DEBUG=fatal-warnings G_SLICE=always-malloc UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
if "$program" -dict=tests/fuzz/words.dict -max_len=32768 -timeout=25 -artifact_prefix="$work/" "$@" \
    "$corpus" "$work/seeds" >"$work/log" 2>&1; then
    echo "[PASS] fuzz::$name: $(grep '^Done' "$work/log")"
else
    tail -n 80 "$work/log"
    echo "[FAIL] fuzz::$name: the whole log is $work/log"
    exit 1
fi
