"""Draws the picture on the page about coordinates: python docs/origins.py"""

from pathlib import Path

import cairosvg

import engrave

HERE = Path(__file__).parent
# The numbers of origins.musicxml, as tenths from the page's top left corner.
LEFT, BAR, TOP, FOOT = 60, 400, 190, 380
SPANS = (
    ("left-margin", (0, TOP + 40), (LEFT, TOP + 40), (2, -5)),
    ("top-margin", (70, 0), (70, 40), (5, 4)),
    ("top-system-distance", (70, 40), (70, TOP), (5, 4)),
    ("measure width", (LEFT, 270), (BAR, 270), (130, 14)),
    ("note default-x", (BAR, 270), (BAR + 180, 270), (50, 14)),
    ("words default-x", (BAR, 130), (BAR + 180, 130), (50, -6)),
    ("words default-y", (BAR + 180, TOP), (BAR + 180, 130), (5, 4)),
    ("credit default-x", (0, 320), (240, 320), (80, -6)),
    ("credit default-y", (240, FOOT), (240, 320), (5, 14)),
)
GUIDES = (
    ((BAR, 120), (BAR, 280)),
    ((BAR + 180, 225), (BAR + 180, 280)),
    ((LEFT, 230), (LEFT, 280)),
)
RED = "#c22"

drawing = engrave.render(HERE / "origins.musicxml").pages[0].to_svgwrite()
drawing.add(drawing.rect(size=("100%", "100%"), fill="none", stroke="gray", stroke_width=2))
for start, end in GUIDES:
    drawing.add(drawing.line(start, end, stroke=RED, stroke_width=0.6, stroke_dasharray="3 3"))
for label, start, end, (across, down) in SPANS:
    at = (start[0] + across, (start[1] + end[1]) / 2 + down)
    drawing.add(drawing.line(start, end, stroke=RED))
    drawing.add(drawing.circle(end, r=2.5, fill=RED))
    drawing.add(drawing.text(label, at, fill=RED, font_size=10, font_family="sans-serif"))
cairosvg.svg2png(
    drawing.tostring(),
    write_to=str(HERE / "origins.png"),
    output_width=1400,
    background_color="#fff",
)
