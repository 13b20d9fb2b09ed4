#!/bin/sh
# Re-plan a fire until it is contained.
#
#   replan.sh BUNDLE            every WAIT seconds (default 600), by the clock
#   replan.sh BUNDLE PERIODS    a rehearsal: that many periods a step, without waiting
#
# A file BUNDLE/forecast.csv is used at the next step, then renamed. Set WRM if wrm is not on PATH.
set -eu
bundle=$1
periods=${2:-}
wrm=${WRM:-wrm}

while :; do
    "$wrm" solve "$bundle" --time-limit 60
    if [ -n "$periods" ]; then
        set -- --periods "$periods"
    else
        sleep "${WAIT:-600}"
        set -- --to-now
    fi
    new=$bundle/forecast.csv
    if [ -e "$new" ] && step=$("$wrm" advance "$bundle" --json "$@" --forecast "$new"); then
        mv "$new" "$bundle/forecast-used.csv"
    else
        # A forecast that is refused stays where it is, to be mended.
        step=$("$wrm" advance "$bundle" --json "$@")
    fi
    case $step in *'"contained": true'*) break ;; esac
done
echo "$step"
