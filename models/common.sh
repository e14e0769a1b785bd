# Shared by the recipes. Work goes into runs/models, and goes on where it stopped.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
latdiff=${LATDIFF:-$root/latdiff}
mkdir -p "$root/runs/models"
cd "$root/runs/models"

# phi4 NAME EXTENT FIELDS, and u1 NAME EXTENT BETA FIELDS: training data.
phi4() { "$latdiff" generate --theory phi4 --lattice "$2x$2" --kappa 0.67 --lambda 0.5 -n "$3" -o "$1-hmc"; }
u1() { "$latdiff" generate --theory u1 --lattice "$2x$2" --beta "$3" -n "$4" -o "$1-hmc"; }

# gauge NAME THEORY LATTICE BETA FIELDS: the same by the heat bath.
gauge() { "$latdiff" generate --theory "$2" --lattice "$3" --beta "$4" -n "$5" -o "$1-hmc"; }

# schwinger NAME EXTENT BETA KAPPA FIELDS: fields teach through their forces, so they need little thinning.
schwinger() {
  "$latdiff" generate --theory schwinger --lattice "$2x$2" --beta "$3" --kappa "$4" -n "$5" \
    --chains 4 --thermalisation 200 --thinning 2 -o "$1-hmc"
}

# spins NAME EXTENT BETA FIELDS: those of O(N), for a name that begins with oN.
spins() { "$latdiff" generate --theory on --components "${1:1:1}" --lattice "$2x$2" --beta "$3" -n "$4" -o "$1-hmc"; }

# polish NAME UPDATES FROM: polishing alone, from another model.
polish() { "$latdiff" train "$1-hmc" --from "$3" --polish 1 --updates "$2" -o "$1.safetensors"; }

# train NAME UPDATES RATE [FLAG...]
train() { "$latdiff" train "$1-hmc" --updates "$2" --learning-rate "$3" "${@:4}" -o "$1.safetensors"; }

# grid THEORY EXTENT FIELDS NAME=X,X,... [NAME=X,X,...]: an ensemble at each point, added to the array data.
grid() {
  local first second x y name
  IFS=, read -ra first <<< "${4#*=}"
  IFS=, read -ra second <<< "${5:+${5#*=}}"
  for x in "${first[@]}"; do
    for y in "${second[@]:-}"; do
      name=$1-$2-$x${y:+-$y}
      "$latdiff" generate --theory "$1" --lattice "$2x$2" -n "$3" --coupling "${4%=*}=$x" \
        ${y:+--coupling "${5%=*}=$y"} -o "$name"
      data+=("$name")
    done
  done
}

# range NAME UPDATES [FLAG...]: one model for all of data.
range() { "$latdiff" train "${data[@]}" --updates "$2" "${@:3}" -o "$1.safetensors"; }

# draw OUTPUT MODEL N [FLAG...]: default settings, and a seed that no tuning has used.
draw() {
  "$latdiff" sample "$2" -n "$3" --seed 1220 "${@:4}" -o "$1-drawn"
  "$latdiff" measure "$1-drawn" > "$1.txt"
  echo "$1: $(grep -E '^(ESS|log Z)' "$1.txt" | tr -s ' \n' ' ')"
}
