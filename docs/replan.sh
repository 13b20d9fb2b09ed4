#!/bin/sh
# Re-plan a fire, or a province, until it is over: contained, its guard ended, and everyone home.
#
#   replan.sh BUNDLE            every WAIT seconds (default 600), by the clock
#   replan.sh BUNDLE PERIODS    a rehearsal: that many periods a step, without waiting
#
# Report from another terminal, as in: wrm advance BUNDLE --to-now --contained. Once the line should
# have closed, each step asks for that. A rehearsal has no field, so it makes that report itself.
# A file BUNDLE/forecast.csv is used at the next step, then renamed. In a province it is
# BUNDLE/forecasts/FIRE.csv, and a rehearsal needs python3. Set WRM if wrm is not on PATH.
set -eu
bundle=$1
periods=${2:-}
wrm=${WRM:-wrm}

# Exit 4 means that another run, such as a report, holds the bundle.
patiently() {
    while :; do
        "$wrm" "$@" && return || status=$?
        [ "$status" = 4 ] || return "$status"
        sleep 5
    done
}

overdue() {
    python3 -c 'import json, sys
for row in json.loads(sys.argv[1])["by_fire"]:
    if row["phase"] == "overdue": print(row["fire"])' "$1"
}

while :; do
    patiently solve "$bundle" --time-limit 60
    if [ -n "$periods" ]; then
        set -- --periods "$periods"
    else
        sleep "${WAIT:-600}"
        set -- --to-now
    fi
    new=$bundle/forecast.csv
    if [ -e "$new" ] && step=$(patiently advance "$bundle" --json "$@" --forecast "$new"); then
        mv "$new" "$bundle/forecast-used.csv"
    else
        # A forecast that is refused stays where it is, to be mended.
        step=$(patiently advance "$bundle" --json "$@")
    fi
    [ -z "$periods" ] || set -- --periods 0
    for new in "$bundle"/forecasts/*.csv; do
        [ -e "$new" ] || continue
        if patiently advance "$bundle" -q "$@" --fire "$(basename "$new" .csv)" --forecast "$new"; then
            mv "$new" "$new.used"
        fi
    done
    case $periods:$step in
    [0-9]*'"by_fire"'*'"phase": "overdue"'*)
        overdue "$step" | while IFS= read -r fire; do
            echo "This is a rehearsal, so $fire is now reported contained." >&2
            patiently advance "$bundle" -q --fire "$fire" --contained
        done ;;
    [0-9]*'"phase": "overdue"'*)
        echo "This is a rehearsal, so the fire is now reported contained." >&2
        step=$(patiently advance "$bundle" --json --contained) ;;
    esac
    case $step in *'"over": true'*) break ;; esac
done
echo "$step"
