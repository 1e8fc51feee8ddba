"""python with_engrave.py svg|pdf SCORE…: the work done from code. Prints each stage's time."""

import sys
from collections import Counter
from time import perf_counter

import engrave

format, *scores = sys.argv[1:]
stages: Counter[str] = Counter()
last = perf_counter()


def finished(stage: str) -> None:
    global last
    now = perf_counter()
    stages[stage] += round((now - last) * 1000)
    last = now


for number, path in enumerate(scores):
    document = engrave.render(path, layout="reflow")
    finished("read")
    len(document.pages)
    finished("layout")
    document.save(f"{number}.{format}")
    finished("write")
print(", ".join(f"{stage} {time / 1000:.2f} s" for stage, time in stages.items()))
