# An invented fire that outlasts the first crews' day. Reliefs hold it through the night, and
# aircraft fly only by daylight. The limits are examples: set your own agency's figures.
rules: operational
period_minutes: 30
units: minutes
start: 2026-08-14 15:00+02:00
latitude: 42.34
longitude: -7.86
daily_rest_minutes: 600
groups:
  aircraft: {nMin: 0, nMax: 3, hours: daylight, max_span: 12 h}
  engine: {nMin: 2, nMax: 6}
  brigade: {nMin: 2, nMax: 8}
