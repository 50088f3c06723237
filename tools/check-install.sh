#!/usr/bin/env bash
# Installs the command from the packed crate and from this repository's git URL, and the Python package from that
# URL, and tries each outside the checkout. That takes three release builds, so it is a check before a release and
# no part of ./dev test.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target

cargo package --quiet --no-verify --manifest-path "$checkout/Cargo.toml"
crate=$(echo target/package/*.crate)
bytes=$(wc -c <"$crate")
echo "The crate takes $bytes bytes, and the registry allows 10000000."
((bytes < 10000000))
tar -xzf "$crate"
cargo install --quiet --locked --path evoscope-*/ --root from-crate
cargo install --quiet --locked --git "file://$checkout" evoscope --root from-git

printf 'x,y\n1,3\n2,12\n3,27\n4,48\n' >data.csv
for root in from-crate from-git; do
  PATH=$scratch/$root/bin:$PATH
  evoscope experiment --algorithm de --algorithm eode --problem cec2014:1-3 --dim 10 --runs 3 --out "$root/runs"
  evoscope report "$root/runs" | grep cec2014:3
  evoscope fit data.csv --model 'y = a*x^b' --seed 1 | grep -E '^b +(2|1\.99999)'
done

python3 -m venv python-from-git
python-from-git/bin/pip install --quiet "git+file://$checkout"
python-from-git/bin/python -c '
import evoscope
problem = evoscope.Problem("cec2014:1", 10)
assert evoscope.minimize(problem, problem.bounds, evals=2000, seed=1).success'
