import pytest

from wrm_cli.quantities import BadValueError, parse_quantity

TWO_AND_A_HALF_HOURS = [
    *("150", "150 min", "150m", "150'", "150 minutos", "2.5 h", "2,5h", "2.5 Hrs.", "9000 s"),
    *("2:30", "02:30:00", "2:30 h", "2h30", "2 h 30 min", "2h30m", "2 horas y 30 minutos"),
    *("00 02:30", "0 days 02:30:00", "0:02:30:00", "PT2H30M"),
]


@pytest.mark.parametrize("text", TWO_AND_A_HALF_HOURS)
def test_a_time_in_any_spelling(text):
    assert parse_quantity(text, "min") == 150


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1d 2h", "h", 26),
        ("1 day, 2:30:00", "h", 26.5),
        ("1500 metros", "km", 1.5),
        ("80 ch", "mi", 1),
        ("0.1 km²", "ha", 10),
        ("1 sq mi", "ac", 640),
        ("25 000 m^2", "ha", 2.5),
        ("1.2 km/h", "m/min", 20),
        ("60 chains per hour", "m/min", 20.1168),
        ("5 m s-1", "km/h", 18),
        ("10 mph", "km/h", 16.09344),
        ("10 kt", "km/h", 18.52),
        ("€ 480", "EUR", 480),
        ("1.234,5 euros", "EUR", 1234.5),
        ("2 k€", "EUR", 2000),
        ("$5/km2", "USD/ha", 0.05),
        ("30 %", "", 0.3),
        ("30 per cent", "", 0.3),
        ("30 por ciento", "", 0.3),
        ("1.125", "", 1.125),
        ("1e3", "s", 1000),
    ],
)
def test_units_of_a_kind_are_converted(text, unit, value):
    assert parse_quantity(text, unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("2 km", "h", "not a unit of time"),
        ("2 ha", "km", "not a unit of length"),
        ("2 km/h", "km", "is a rate"),
        ("1½ h", "min", "no known unit"),
        ("2 mil €", "EUR", "no known unit"),
        ("2 furlongs", "km", "Give it in km"),
        ("2 h", "", "takes no unit"),
        ("5 USD", "EUR", "never converted"),
        ("$5", "EUR", "never converted"),
        ("1,200", "ha", "could be 1200"),
        ("2:30", "km", "not a number"),
        ("2:75", "min", "not a number"),
        ("2-3 h", "min", "not a number"),
        ("about 2", "h", "not a number"),
        ("inf", "h", "not a finite"),
        ("1e999 h", "min", "not a finite"),
        ("", "h", "not a number"),
    ],
)
def test_anything_else_is_refused(text, unit, message):
    with pytest.raises(BadValueError, match=message):
        parse_quantity(text, unit)
