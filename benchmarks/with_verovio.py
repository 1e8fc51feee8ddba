"""python with_verovio.py svg|pdf|first|list SCORE…: the work done with Verovio at its defaults.

`list` prints the scores that it can read.
"""

import sys
from pathlib import Path

import verovio

work, *scores = sys.argv[1:]
verovio.enableLog(verovio.LOG_OFF)
toolkit = verovio.toolkit()
for number, score in enumerate(scores):
    if work == "list":
        print(score if toolkit.loadFile(score) else "")
        continue
    if not toolkit.loadFile(score):
        sys.exit(f"Verovio refuses {score}")
    for page in range(1, (1 if work == "first" else toolkit.getPageCount()) + 1):
        svg = toolkit.renderToSVG(page).encode()
        if work == "pdf":
            import cairosvg

            cairosvg.svg2pdf(svg, write_to=f"{number}-{page}.pdf")
        else:
            Path(f"{number}-{page}.svg").write_bytes(svg)
