"""For each enumerated type of the schema, a little score that shows one of its values."""

PITCH = "<pitch><step>{}</step><octave>{}</octave></pitch>"
ROOT = "<root><root-step>C</root-step></root>"


def note(inside="", step="A", octave=4, type="quarter"):
    pitch = PITCH.format(step, octave)
    return f"<note>{pitch}<duration>1</duration><type>{type}</type>{inside}</note>"


def notation(xml, group=None):
    return note(f"<notations>{f'<{group}>{xml}</{group}>' if group else xml}</notations>")


def direction(xml):
    return f"<direction><direction-type>{xml}</direction-type></direction>{note()}"


def attributes(xml):
    return f"<attributes>{xml}</attributes>{note()}"


def percussion(xml):
    return direction(f"<percussion>{xml}</percussion>")


def harmony(xml, more=""):
    return f"<harmony{more}>{xml}</harmony>{note()}"


def time(more="", inside=""):
    return attributes(f"<time{more}><beats>6</beats><beat-type>8</beat-type>{inside}</time>")


def degree(value="", type="add"):
    figure = f"<degree-value{value}>9</degree-value><degree-alter>0</degree-alter>"
    return harmony(
        f"{ROOT}<kind>minor</kind><degree>{figure}<degree-type>{type}</degree-type></degree>"
    )


def line(start, stop):
    return direction(start) + note() + direction(stop)


def words(attribute):
    return direction(f'<words {attribute}="{{}}">two\nlines</words>')


def stick(type, material):
    inside = f"<stick-type>{type}</stick-type><stick-material>{material}</stick-material>"
    return percussion(f"<stick>{inside}</stick>")


def arrow(direction, style):
    inside = f"<arrow-direction>{direction}</arrow-direction><arrow-style>{style}</arrow-style>"
    return notation(f"<arrow>{inside}</arrow>", "technical")


def tuplet(type, more=""):
    ratio = "<actual-notes>2</actual-notes><normal-notes>3</normal-notes>"
    mark = f'<notations><tuplet type="{type}"{more}/></notations>'
    return note(f"<time-modification>{ratio}</time-modification>{mark}")


def beamed(value, more=""):
    beams = "".join(f'<beam number="{level}"{more}>{value}</beam>' for level in (1, 2))
    return note(beams, type="16th")


def closure(outer, inner, value, more=""):
    return notation(f"<{outer}><{inner}{more}>{value}</{inner}></{outer}>", "technical")


PICTOGRAMS = ("beater", "effect", "glass", "membrane", "metal", "pitched", "wood")
SECOND_TIME = "<beats>3</beats><beat-type>4</beat-type>"
# What goes in the bar, with {} for the value.
BARS = {
    "accidental-value": note("<accidental>{}</accidental>"),
    "arrow-direction": arrow("{}", "single"),
    "arrow-style": arrow("up", "{}"),
    "bar-style": note() + "<barline><bar-style>{}</bar-style></barline>",
    "bend-shape": notation('<bend shape="{}"><bend-alter>2</bend-alter></bend>', "technical"),
    "breath-mark-value": notation("<breath-mark>{}</breath-mark>", "articulations"),
    "caesura-value": notation("<caesura>{}</caesura>", "articulations"),
    "circular-arrow": notation("<arrow><circular-arrow>{}</circular-arrow></arrow>", "technical"),
    "clef-sign": "<attributes><clef><sign>{}</sign></clef></attributes>" + note(octave=3),
    "css-font-size": words("font-size"),
    "degree-symbol-value": degree(' symbol="{}"'),
    "degree-type-value": degree(type="{}"),
    "enclosure-shape": words("enclosure"),
    "fan": beamed("begin", ' fan="{}"') + beamed("continue") + beamed("end"),
    "fermata-shape": notation("<fermata>{}</fermata>"),
    "handbell-value": notation("<handbell>{}</handbell>", "technical"),
    "harmon-closed-location": closure("harmon-mute", "harmon-closed", "half", ' location="{}"'),
    "harmon-closed-value": closure("harmon-mute", "harmon-closed", "{}"),
    "harmony-arrangement": harmony(f"{ROOT}<kind>minor</kind>" * 2, ' arrangement="{}"'),
    "hole-closed-location": closure("hole", "hole-closed", "half", ' location="{}"'),
    "hole-closed-value": closure("hole", "hole-closed", "{}"),
    "kind-value": harmony(ROOT + "<kind>{}</kind>"),
    "line-end": line(
        '<bracket type="start" line-end="none"/>', '<bracket type="stop" line-end="{}"/>'
    ),
    "line-length": notation('<doit line-length="{}"/>', "articulations"),
    "line-shape": notation('<doit line-shape="{}"/>', "articulations"),
    "line-type": notation('<slide type="start" line-type="{}"/>')
    + note('<notations><slide type="stop"/></notations>', "G", 5),
    "note-type-value": note(type="{}"),
    "notehead-value": note("<stem>down</stem><notehead>{}</notehead>"),
    "principal-voice-symbol": line(
        '<principal-voice type="start" symbol="{}"/>',
        '<principal-voice type="stop" symbol="none"/>',
    ),
    "show-tuplet": tuplet("start", ' show-number="{}"') + tuplet("stop"),
    "staff-divide-symbol": direction('<staff-divide type="{}"/>'),
    "stem-value": note("<stem>{}</stem>"),
    "stick-location": percussion("<stick-location>{}</stick-location>"),
    "stick-material": stick("xylophone", "{}"),
    "stick-type": stick("{}", "soft"),
    "symbol-size": note('<accidental size="{}">sharp</accidental>'),
    "tap-hand": notation('<tap hand="{}"/>', "technical"),
    "time-relation": time(
        "", f"<interchangeable><time-relation>{{}}</time-relation>{SECOND_TIME}</interchangeable>"
    ),
    "time-separator": time(' separator="{}"'),
    "time-symbol": time(' symbol="{}"'),
    "tip-direction": percussion('<beater tip="{}">hammer</beater>'),
    "winged": note() + '<barline><repeat direction="backward" winged="{}"/></barline>',
    **{f"{name}-value": percussion(f"<{name}>{{}}</{name}>") for name in PICTOGRAMS},
}
# What goes in a group of two parts.
GROUPS = {
    "group-barline-value": "<group-barline>{}</group-barline>",
    "group-symbol-value": "<group-symbol>{}</group-symbol>",
}


def score(type, value):
    ids = "AB" if type in GROUPS else "A"
    roster = "".join(f'<score-part id="{id}"><part-name/></score-part>' for id in ids)
    if type in GROUPS:
        start = f'<part-group type="start">{GROUPS[type].replace("{}", value)}</part-group>'
        roster = f'{start}{roster}<part-group type="stop"/>'
    bar = "<attributes><divisions>1</divisions></attributes>" + BARS.get(type, note()).replace(
        "{}", value
    )
    parts = "".join(f'<part id="{id}"><measure number="1">{bar}</measure></part>' for id in ids)
    return f"<score-partwise><part-list>{roster}</part-list>{parts}</score-partwise>"
