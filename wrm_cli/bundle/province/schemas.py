"""The columns of a province's tables."""

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import headings
from wrm_cli.bundle.tables.headings import Schema

_POINT = (c.LATITUDE, c.LONGITUDE)

SCHEMAS = {
    Role.RESOURCES: Schema("resources", *headings.RESOURCES.columns, *c.MOBILITY, c.FIRE),
    Role.INITIAL_STATE: Schema(
        headings.INITIAL_STATE.title, *headings.INITIAL_STATE.columns, c.FIRE, sparse=True
    ),
    Role.GROUPS: Schema("groups", *headings.GROUPS.columns, *c.MOBILITY),
    Role.BASES: Schema("bases", c.BASE_NAME, *_POINT, c.NOTES, sparse=True),
    Role.FIRES: Schema(
        "fires",
        *(c.PLACE, *_POINT, c.PRIORITY, c.PART_OF, c.SHARE, c.NOTES),
        targeted=(c.EFFICIENCY, c.MINIMUM, c.MAXIMUM),
        sparse=True,
    ),
    Role.TRAVEL: Schema("travel", c.ORIGIN, c.DESTINATION, c.GROUP, c.TRIP, c.NOTES),
    Role.FIRE: headings.FIRE,
}
"""They keep TRP, ITW and IOW, only so that those can be refused."""
