"""python repeatedly.py SCORE: renders it 1,000 times, and prints the memory in use on the way."""

import os
import sys
from pathlib import Path

import engrave

readings = []
for count in range(1, 1001):
    document = engrave.render(sys.argv[1])
    page = document.pages[0]
    page.svg() if count % 10 else (page.png(300), document.pdf())
    if count in (100, 500, 1000):
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        readings.append(f"{pages * os.sysconf('SC_PAGE_SIZE') / 2**20:.1f} MB after {count}")
print(", ".join(readings))
