"""A tune that has been read, put together as a Score."""

from __future__ import annotations

from collections.abc import Iterator

from engrave.read.abc import form
from engrave.read.abc.elements import BarNumber, Break, EndingSign, Heading, Position, Signpost
from engrave.read.abc.grid import Grid
from engrave.read.abc.keys import Setting
from engrave.read.abc.old_bass import lower_high_bass
from engrave.read.abc.parts import PartBuilder
from engrave.read.abc.report import quote
from engrave.read.abc.slurs import break_slurs
from engrave.read.abc.staves import Plan, Staff, parts_of, read_plan, settle
from engrave.read.abc.style import Style
from engrave.read.abc.titles import add_texts
from engrave.read.abc.track import Track
from engrave.read.abc.tune import Tune
from engrave.read.infer.bars import align_bars
from engrave.read.infer.turns import Turns
from engrave.records import replace
from engrave.score.accidentals import add_accidentals
from engrave.score.attributes import Time, Transpose
from engrave.score.marks import Direction
from engrave.score.page import MeasureNumbering, Print
from engrave.score.score import Measure, Part, Score
from engrave.score.sound import Sound

Posts = list[tuple[Position, Signpost]]


def assemble(tune: Tune) -> Score:
    style, report = tune.style, tune.report
    voices = {id: voice for id, voice in tune.voices.items() if voice.has_music}
    voices = voices or dict(tune.voices) or {tune.voice.id: tune.voice}
    opening = _opening_plan(tune)
    first_voices = opening.voices
    plan = settle([opening, *(each.plan for each in tune.regroupings)], voices)
    for id in sorted(voices.keys() - set(plan.voices)):
        message = f"the voice {quote(id)} is left out, since %%score does not name it"
        report.warn("abc", message, voices[id].place)
    for voice in voices.values() if not style.strict else ():
        lower_high_bass(voice, report)
    tracks = {id: Track(voices[id], n, style, report) for n, id in enumerate(plan.voices)}
    posts = _set_in_time(tune, tracks, plan, first_voices)
    cuts = [at for track in tracks.values() for at, c in track.changes if isinstance(c, Time)]
    grid = Grid(
        list(tracks.values()), [*cuts, *(at for at, post in posts if _starts_measure(post))]
    )
    staves, groups = parts_of(plan, voices)
    report.check("staves", max(map(len, staves)), "staves in a part", tune.place)
    filled = sum(len(track.lengths) for track in tracks.values())
    blank = max(grid.count * len(plan.staves) - filled, 0)
    report.spend("staff_bars", blank, "bars in all voices", tune.place)

    numbers = _numbers(grid, posts, next(iter(tracks.values())), style)
    dividers = form.merge_dividers(list(tracks.values()), grid)
    score = Score([], groups, defaults=style.defaults(), transposition=tune.header.transposition)
    for index, own in enumerate(staves):
        measures = list(_measures(grid, numbers, tracks[(own[0].voices + own[0].floating)[0]]))
        form.add_barlines(measures, dividers)
        score.parts.append(PartBuilder(measures, grid, style).build(f"P{index + 1}", own, tracks))
        for staff in own:
            if len({_transpositions(tracks[name]) for name in staff.voices}) > 1:
                message = "the voices of one staff transpose differently, but will sound alike"
                report.warn("abc", message, tracks[staff.voices[-1]].voice.place)
    top = score.parts[0].measures
    endings = {grid.boundary(at): post for at, post in posts if isinstance(post, EndingSign)}
    form.add_endings(top, endings, dividers)
    form.imply_repeats(top, dividers)
    starts = _add_headings(top, posts, grid)
    score.play_order = form.play_order(tune.order, starts, grid.count, report, tune.place)
    _add_prints(top, posts, grid, style)
    turns = Turns(score.parts)
    for part, own in zip(score.parts, staves, strict=True):
        ids = (id for staff in own for id in (*staff.voices, *staff.floating))
        lone = [slur for id in ids for layer in tracks[id].layers for slur in layer.lone_slurs]
        break_slurs(part, turns, lone, report)
        _name_at_entry(part, own, grid)
    align_bars(score.parts)
    for part in score.parts:
        add_accidentals(part, courtesy=False)
    add_texts(score, tune.header, tune.foreword)
    return score


def _opening_plan(tune: Tune) -> Plan:
    if tune.header.grouping:
        name, text = tune.header.grouping
        return read_plan(text, inverted=name == "staves")
    before = tune.regroupings[0].counts if tune.regroupings else {}
    return Plan([Staff([id]) for id in before], [])


def _set_in_time(tune: Tune, tracks: dict[str, Track], plan: Plan, first: list[str]) -> Posts:
    """Returns what holds for all voices. At a new `%%score`, they all start afresh together."""
    posts: Posts = [((0, 0), heading) for heading in tune.headings.values()]
    shown = {0: set(first)}
    for regrouping in tune.regroupings:
        for id, track in tracks.items():
            track.read(regrouping.counts.get(id, 0))
        bar = max(len(track.lengths) for track in tracks.values())
        for track in tracks.values():
            track.skip_to(bar)
        shown[bar] = set(regrouping.plan.voices)
    for track in tracks.values():
        track.read()
        track.finish()
    count = max(len(track.lengths) for track in tracks.values())
    sections = {bar: ids for bar, ids in shown.items() if bar < count and ids & tracks.keys()}
    for staff in plan.staves if tune.regroupings else ():
        staff.absences = {bar: ids.isdisjoint(staff.voices) for bar, ids in sections.items()}
    posts += [((bar, 0), Break("system")) for bar in sections]
    # The lines are those of the longest voice, and of several the highest.
    leader = max(tracks.values(), key=lambda track: len(track.lengths))
    breaks = _breaks(tune.style, leader)
    for track in tracks.values():
        if len(track.lengths) < count and not tune.regroupings and track.places:
            message = f"the voice {quote(track.voice.id)} ends before the others"
            tune.report.warn("bar-length", message, track.places[max(track.places)])
        for at, post in track.signposts:
            own = isinstance(post, Break) and post.kind not in ("system", "page")
            if not own or (track is leader and post in breaks):
                posts.append((at, post))
    return posts


def _breaks(style: Style, track: Track) -> set[Break]:
    """The kinds that start a new system."""
    if "continueall" in style.switches or style.numbers.get("barsperstaff", 0) > 0:
        return set()
    named = style.breaks
    if named is None:
        # A file that ends lines with "!" is from a program that paid no heed to other line ends.
        ended = any(post == Break("last !") for _, post in track.signposts)
        named = frozenset(("$", "!") if ended else ("$", "!", "<eol>"))
    kinds = {"$": [Break("$")], "!": [Break("!"), Break("last !")], "<eol>": [Break("line end")]}
    return {kind for name in named for kind in kinds[name]}


def _starts_measure(post: Signpost) -> bool:
    return bool(post.part) if isinstance(post, Heading) else not isinstance(post, BarNumber)


def _numbers(grid: Grid, posts: Posts, track: Track, style: Style) -> list[tuple[int, bool]]:
    """Each bar's number, and whether it is not counted: a pickup, or the rest of a short bar."""
    stated = {at[0]: post.number for at, post in posts if isinstance(post, BarNumber)}
    metres = {at[0] + (at[1] > 0): c.duration for at, c in track.changes if isinstance(c, Time)}
    numbers: list[tuple[int, bool]] = []
    number, full, before = max(style.numbers.get("measurefirst", 1), 0) - 1, 0, 0
    for bar, length in enumerate(grid.lengths):
        full = metres.get(bar, full)
        opens = not bar and len(grid.lengths) > 1 and 0 < length < full
        implicit = opens or (length > 0 and 0 < before <= full - length)
        number = stated.get(bar, number + (not implicit))
        numbers.append((number, implicit))
        before = 0 if implicit else length
    return numbers


def _transpositions(track: Track) -> frozenset[Transpose]:
    """Of several at one place, the last holds."""
    stated = {at: c.transposition for at, c in track.changes if isinstance(c, Setting)}
    return frozenset(stated.values())


def _measures(grid: Grid, numbers: list[tuple[int, bool]], track: Track) -> Iterator[Measure]:
    for bar, (number, implicit) in enumerate(numbers):
        line = track.places[bar][0] if bar in track.places else None
        for index, duration in enumerate(grid.durations(bar)):
            yield Measure(str(number), duration, implicit=implicit or index > 0, line=line)


def _add_headings(measures: list[Measure], posts: Posts, grid: Grid) -> dict[int, str]:
    """Returns the measures at which parts start. Each voice may repeat a heading."""
    starts = {}
    headings = [(at, post) for at, post in posts if isinstance(post, Heading)]
    placed = {(grid.starting(at), heading): at for at, heading in headings}
    for ((index, onset), heading), at in placed.items():
        if heading.content:
            direction = Direction(onset, 0, heading.content, "above", tempo=heading.is_tempo)
            measures[index].directions.append(direction)
        if heading.tempo:
            measures[index].sounds.append(Sound(onset, tempo=heading.tempo))
        if heading.part and grid.boundary(at) < grid.count:
            starts[grid.boundary(at)] = heading.part
    return starts


def _name_at_entry(part: Part, staves: list[Staff], grid: Grid) -> None:
    """A voice that is not in the first system has its full name in the one where it enters."""
    bars = (bar for staff in staves for bar, absent in staff.absences.items() if not absent)
    if (entry := min(bars, default=0)) and part.display_name:
        labels = (part.display_name, part.display_abbreviation)
        for measure, label in zip(part.measures[grid.firsts[entry] :], labels, strict=False):
            measure.print = replace(measure.print or Print(), abbreviation=label)


def _add_prints(measures: list[Measure], posts: Posts, grid: Grid, style: Style) -> None:
    """Tunes have no bar numbers unless they ask for them."""
    every = style.numbers.get("measurenb", -1)
    numbering = MeasureNumbering("none" if every < 0 else "measure" if every == 1 else "system")
    measures[0].print = Print(numbering=numbering)
    breaks = [(grid.boundary(at), p.kind == "page") for at, p in posts if isinstance(p, Break)]
    if (count := style.numbers.get("barsperstaff", 0)) > 0:
        counted = [index for index, measure in enumerate(measures) if not measure.implicit]
        breaks += [(index, False) for index in counted[count::count]]
    for index, new_page in sorted(breaks):
        if 0 < index < len(measures):
            measures[index].print = Print(new_system=True, new_page=new_page or None)
