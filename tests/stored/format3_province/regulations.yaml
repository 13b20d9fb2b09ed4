containment: confirmed
period_minutes: 10
start: 2026-08-14 16:00+02:00
daily_rest_minutes: 600
lookahead_hours: 0
line_slows_fire: true
loss_per_hectare: 500
groups:
  aircraft: {nMin: 0, nMax: 1, max_sorties: 3}
  engine: {nMin: 0, nMax: 1, detour: 1.4}
  brigade: {nMin: 0, nMax: 1, detour: 1.4, guard: {count: 1, for: 30 min}}
