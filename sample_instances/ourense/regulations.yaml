# An afternoon in the province of Ourense. The places are real. The fleet and the fires are invented.
rules: operational
period_minutes: 10
units: minutes
start: 2026-08-14 15:00+02:00
daily_rest_minutes: 600
loss_per_hectare: 500
groups:
  aircraft: {nMax: 3, WP: 120, RP: 40, UP: 480, hours: daylight, speed: 180, turnout: 10}
  engine: {nMax: 4, WP: 480, RP: 0, UP: 480, speed: 55, detour: 1.4}
  brigade: {nMax: 5, WP: 480, RP: 0, UP: 480, speed: 65, detour: 1.4}
