"""Files that are not scores: what each seems to be, and what to do about it."""

from __future__ import annotations

from typing import Final

from engrave.diagnostics import ReadError

EXPORT: Final = "open it in {} and export MusicXML"
CONVERT: Final = "import it into a notation program and export MusicXML"
RECOGNISE: Final = "export MusicXML from the program that made it, or use music recognition"
UNPACK: Final = "unpack it first"

MUSESCORE: Final = ("a MuseScore project", EXPORT.format("MuseScore"))
FINALE: Final = ("a Finale project", EXPORT.format("Finale"))
GUITAR_PRO: Final = ("a Guitar Pro project", EXPORT.format("Guitar Pro"))
CAPELLA: Final = ("a capella project", EXPORT.format("capella"))
WEB_PAGE: Final = ("a web page", "download the score itself, not the page about it")
PICTURE: Final = ("a picture", RECOGNISE)
AUDIO: Final = ("a sound recording", "give a MusicXML file")

BY_SIGNATURE: Final = (
    ((b"MThd",), ("a MIDI file", CONVERT)),
    ((b"%PDF",), ("a PDF", RECOGNISE)),
    ((b"ENIGMA ", b"Finale"), FINALE),
    ((b"\x0fSIBELIUS",), ("a Sibelius project", EXPORT.format("Sibelius"))),
    ((b"\x18FICHIER GUITAR", b"\x19FICHIER GUITAR", b"BCFZ", b"BCFS"), GUITAR_PRO),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"), PICTURE),
    ((b"RIFF", b"ID3", b"OggS", b"fLaC"), AUDIO),
    ((b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!"), ("a compressed file", UNPACK)),
    ((b"{\\rtf",), ("a rich text document", "save it as plain text")),
    ((b"\\version",), ("LilyPond source", "engrave it with LilyPond")),
    ((b"**kern", b"!!!"), ("Humdrum", CONVERT)),
    ((b"version https://git-lfs",), ("a Git LFS pointer", "fetch the file with `git lfs pull`")),
    ((b"{", b"["), ("JSON", "give a MusicXML file")),
)
BY_ROOT: Final = {
    "html": WEB_PAGE,
    "head": WEB_PAGE,
    "body": WEB_PAGE,
    "mei": ("MEI", "convert it to MusicXML"),
    "meicorpus": ("MEI", "convert it to MusicXML"),
    "musescore": MUSESCORE,
    "finale": FINALE,
    "gpif": GUITAR_PRO,
    "svg": PICTURE,
    "midifile": ("MIDI XML", "convert it to MIDI, then " + CONVERT),
    "container": ("the table of contents of an .mxl", "give the .mxl itself"),
}
BY_ENTRY: Final = {
    ".mscx": MUSESCORE,
    "score.dat": FINALE,
    "notationmetadata.xml": FINALE,
    ".gpif": GUITAR_PRO,
    ".dtn": ("a Dorico project", EXPORT.format("Dorico")),
    "[content_types].xml": ("an office document", "give a MusicXML file"),
    ".mxl": ("a zip archive of compressed scores", UNPACK),
}


def _error(what: str, advice: str) -> ReadError:
    return ReadError(f"this seems to be {what}, not a MusicXML score; {advice}")


def check_signature(data: bytes) -> None:
    """Refuse a file whose first bytes show it to be something else."""
    opening = data[:256].lstrip()
    for signatures, kind in BY_SIGNATURE:
        if opening.startswith(signatures):
            raise _error(*kind)


def root_error(root: str) -> ReadError:
    other = (f"XML whose root is <{root[:40]}>", "a score's is <score-partwise>")
    return _error(*BY_ROOT.get(root.lower(), other))


def archive_error(names: list[str]) -> ReadError:
    for ending, kind in BY_ENTRY.items():
        if any(name.lower().endswith(ending) for name in names):
            return _error(*kind)
    return ReadError("a zip archive with no MusicXML score in it; export the score again")
