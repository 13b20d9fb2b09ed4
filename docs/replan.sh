#!/bin/sh
# Re-plan a fire until it is over: contained, its guard ended, and everyone home.
#
#   replan.sh BUNDLE            every WAIT seconds (default 600), by the clock
#   replan.sh BUNDLE PERIODS    a rehearsal: that many periods a step, without waiting
#
# Report from another terminal, as in: wrm advance BUNDLE --to-now --contained. Once the line should
# have closed, each step asks for that. A rehearsal has no field, so it makes that report itself.
# A file BUNDLE/forecast.csv is used at the next step, then renamed. Set WRM if wrm is not on PATH.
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
    case $periods:$step in [0-9]*'"phase": "overdue"'*)
        echo "This is a rehearsal, so the fire is now reported contained." >&2
        step=$(patiently advance "$bundle" --json --contained) ;;
    esac
    case $step in *'"over": true'*) break ;; esac
done
echo "$step"
