"""Springs in a row, for both axes. Under a force, each is `max(least, ideal * force)` long."""

from __future__ import annotations


def lengths(ideal: list[float], least: list[float], force: float) -> list[float]:
    return [
        low if low > size * force else size * force for size, low in zip(ideal, least, strict=True)
    ]


def force_for(ideal: list[float], least: list[float], total: float) -> float:
    """The force that makes the row `total` long; 0 where it cannot be so short."""
    rigid = sum(least)
    if rigid >= total:
        return 0.0
    # Springs start to give in the order of the force that lifts them off their least length.
    order = sorted(
        [(low / size, size, low) for size, low in zip(ideal, least, strict=True) if size > 0]
    )
    give = 0.0
    for threshold, size, low in order:
        if rigid + give * threshold >= total:
            break
        rigid -= low
        give += size
    return (total - rigid) / give if give else 0.0


def fit(ideal: list[float], least: list[float], total: float) -> list[float]:
    """Lengths that add up to `total`, below their least ones if they must."""
    force = force_for(ideal, least, total)
    if force:
        return lengths(ideal, least, force)
    rigid = sum(least)
    return [low * total / rigid if rigid else total / len(least) for low in least]


def add_rod(ideal: list[float], least: list[float], first: int, stop: int, total: float) -> None:
    """Keeps the springs from `first` up to `stop` at least `total` long, in their proportions."""
    if stop - first == 1:
        if least[first] < total:
            least[first] = total
    elif first < stop and sum(least[first:stop]) < total:
        least[first:stop] = fit(ideal[first:stop], least[first:stop], total)
