"""A small province as its user might type it."""

FILES = {
    "regulations.yaml": """\
period_minutes: 10
lookahead_hours: 0
groups:
  aircraft: {nMin: 0, nMax: 2, speed: 180, turnout: 10 min, base: Toén}
  engine: {nMin: 0, nMax: 4, speed: 50 km/h, detour: 1.4}
""",
    "resources.csv": """\
Name,G,BPR,P,C,base,WP,RP,UP
heli1,aircraft,0.45,300,480,,12,4,48
engine1,engine,0.3,0,12,Toén,48,0,48
engine2,engine,0.3,0,12,Verín,48,0,48
""",
    "initial_state.csv": "Name,fire,CWP,CUP\nengine2,Cualedro,3,3\n",
    "bases.csv": "Name,latitude,longitude\nToén,42.315,-7.954\nVerín,41.941,-7.438\n",
    "fires.csv": """\
Name,latitude,longitude,part_of,share,nMax.engine,notes
Cualedro,41.989,-7.594,,,,by the ridge
Maceda,42.27,-7.65,,,,
Head,,,Maceda,60%,,
Flank,,,Maceda,40%,0,
""",
    "travel.csv": "from,to,G,travel\n# Timed in June\nVerín,Cualedro,engine,2\n",
    "fires/Cualedro.csv": "Period,PER,NVC,EF.engine,notes\n1,1.2,900,0.9,\n"
    + "".join(f"{n},0.05,100,0.9,{'wind turns' * (n == 4)}\n" for n in range(2, 13)),
    "fires/Maceda.csv": "# From the simulator\nPeriod,PER,NVC\n1,1.5,500\n"
    + "".join(f"{n},0.05,200\n" for n in range(2, 17)),
}


def written(folder, changes=None, files=FILES):
    """None removes a file."""
    for name, content in (files | (changes or {})).items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            path.unlink(missing_ok=True)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def edited(name, old, new):
    assert old in FILES[name]
    return {name: FILES[name].replace(old, new)}
