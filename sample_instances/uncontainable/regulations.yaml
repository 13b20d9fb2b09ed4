# An invented wind-driven fire that this fleet cannot contain in the three hours forecast.
period_minutes: 10
start: 2026-08-14 15:20
groups:
  aircraft: {nMin: 1, nMax: 3}
  engine: {nMin: 1, nMax: 3}
  brigade: {nMin: 1, nMax: 3}
