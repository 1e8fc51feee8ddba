"""Score to Score: what is to be played and shown. The Score that is given never changes.

Each step is imported only when it is asked for.
"""

from __future__ import annotations

from engrave.diagnostics import Log
from engrave.records import NamedTuple, replace
from engrave.score.score import Score


class Arrangement(NamedTuple):
    """What the caller asks of the music. `engrave.options` checks it and fills it in."""

    parts: str | tuple[str | int, ...] | None = None
    measures: str | None = None
    transpose: str | None = None
    # The rest changes the page alone.
    concert_pitch: bool | None = None  # None: as the file has it
    multi_rests: bool | None = None
    hide: tuple[str, ...] = ()
    highlight: tuple[str, ...] = ()
    highlight_color: str | None = None
    # Set by `split_parts`, in place of `parts`.
    player: str = ""  # one of `players.part_names`
    on_stand: bool = False  # the part is laid out for its player

    def heard(self) -> Arrangement:
        return Arrangement(self.parts, self.measures, self.transpose, player=self.player)


def arrange(score: Score, asked: Arrangement, log: Log) -> Score:
    moves = score.transposition or any(each.transposition for each in score.following)
    if asked == Arrangement() and not moves:
        return score
    scores = [replace(score, following=()), *score.following]
    if moves:
        from engrave.arrange.transposition import as_the_file_asks

        scores = [as_the_file_asks(each, log) for each in scores]
    # Pitches come first, since it takes all the parts to tell the key.
    if asked.transpose is not None or asked.concert_pitch is not None:
        scores = [_at_pitch(each, asked, log) for each in scores]
    wholes = scores
    if asked.parts is not None or asked.player:
        scores, wholes = _with_parts(scores, asked, log)
    if asked.measures is not None:
        from engrave.arrange.excerpts import excerpt

        position, shown = excerpt(scores, asked.measures)
        scores, wholes = [shown], [wholes[position]]
    if asked.highlight:
        from engrave.arrange.highlights import highlighted

        others = Log() if asked.player else log  # each passage is in some player's part
        scores = highlighted(scores, wholes, asked.highlight, asked.highlight_color, log, others)
    if asked.hide:  # first, since what is hidden parts no rests
        from engrave.arrange.hiding import without

        scores = [without(each, asked.hide) for each in scores]
    if asked.multi_rests is not None:
        from engrave.arrange.rests import gathered, spelt_out

        scores = [(gathered if asked.multi_rests else spelt_out)(each) for each in scores]
    return replace(scores[0], following=tuple(scores[1:]), warnings=score.warnings)


def _with_parts(
    scores: list[Score], asked: Arrangement, log: Log
) -> tuple[list[Score], list[Score]]:
    """The scores of a collection that have any of the parts: with those alone, and whole."""
    from engrave.arrange.naming import positions_in_each
    from engrave.arrange.parts import only

    if asked.player:
        from engrave.arrange.players import positions_of

        chosen = positions_of(asked.player, scores)
    else:
        chosen = positions_in_each([each.parts for each in scores], asked.parts or ())
    kept, wholes = [], []
    for whole, positions in zip(scores, chosen, strict=True):
        if positions:
            kept.append(_read_by(only(whole, positions), whole, asked, log))
            wholes.append(whole)
        else:
            lacking = f"a part for {asked.player}" if asked.player else "the parts asked for"
            log.warn("score-left-out", f"{whole.title or 'a score'} lacks {lacking}")
    return kept, wholes


def _at_pitch(score: Score, asked: Arrangement, log: Log) -> Score:
    from engrave.arrange.transposition import at_concert_pitch, at_written_pitch, transposed

    if asked.transpose is not None:
        score = transposed(score, asked.transpose, log)
    if asked.concert_pitch is not None:
        score = (at_concert_pitch if asked.concert_pitch else at_written_pitch)(score, log)
    return score


def _read_by(chosen: Score, whole: Score, asked: Arrangement, log: Log) -> Score:
    """One part out of a concert score is its player's, unless concert pitch was asked for."""
    alone = asked.on_stand or len(chosen.parts) == 1 < len(whole.parts)
    if alone and asked.concert_pitch is None and whole.defaults.concert_score:
        chosen = _at_pitch(chosen, Arrangement(concert_pitch=False), log)
    if len(chosen.parts) < len(whole.parts):
        from engrave.arrange.rests import has_multiple_rests, with_pauses

        if asked.multi_rests or asked.on_stand or has_multiple_rests(chosen):
            chosen = with_pauses(chosen, whole)
    if asked.on_stand:
        from engrave.arrange.players import for_player

        chosen = for_player(chosen, whole)
    return chosen
