"""Write a page that plays a score and lights its notes: python make.py SCORE PAGE.html"""

import html
import sys
from pathlib import Path
from string import Template

import engrave


def player(source: str) -> str:
    doc = engrave.render(source, crop=True)
    template = Template(Path(__file__).with_name("template.html").read_text(encoding="utf-8"))
    return template.substitute(
        title=html.escape(doc.score.title or "Score"),
        pages="\n".join(page.svg(inline=True) for page in doc.pages),
        notes=doc.time_map_json().replace("<", "\\u003c"),  # so that no text can end the script
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    Path(sys.argv[2]).write_text(player(sys.argv[1]), encoding="utf-8")
