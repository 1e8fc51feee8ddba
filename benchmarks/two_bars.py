"""python two_bars.py: the median time of a lesson's example, as a plug-in draws it."""

from statistics import median
from time import perf_counter

import engrave

times = []
for count in range(500):
    start = perf_counter()
    source = f"M:4/4\nL:1/8\nK:D\n{'DEFGABc'[count % 7]}EFG A2 Bc | [FAd]4 [EAc]2 d2 |]"
    engrave.render(source, width=165, crop=True).pages[0].svg(inline=True)
    times.append(perf_counter() - start)
print(f"{median(times) * 1000:.1f} ms")
