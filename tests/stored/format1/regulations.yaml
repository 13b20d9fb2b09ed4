# period_minutes: the length of a period.
# units: periods or minutes. With minutes all times are minutes and BPR and C are per hour.
# Optional: start (such as 2026-08-14 15:20) shows clock times in the results.
# Optional: length_unit and currency are labels (km and EUR unless given).
# nMin and nMax: how many of a group should and may work in each period.
# A group may also give WP and RP and UP for cells left blank in the resources.
period_minutes: 10
units: periods
groups:
  aircraft: {nMin: 1, nMax: 2}
  engine: {nMin: 1, nMax: 2}
  brigade: {nMin: 1, nMax: 2}
