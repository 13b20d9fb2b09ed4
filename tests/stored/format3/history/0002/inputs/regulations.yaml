rules: operational
containment: confirmed
period_minutes: 10
daily_rest_minutes: 600
safety_margin: 20%
units: periods
start: 2026-08-14 15:40+02:00
lookahead_hours: 4
groups:
  aircraft: {nMin: 0, nMax: 2, hours: "07:30-21:30", max_span: 12 h}
  engine: {nMin: 1, nMax: 2}
  brigade: {nMin: 1, nMax: 2, guard: {count: 1, for: 1 h}}
