"""The SMuFL names of MusicXML's accidentals, for notes and for text alike."""

from __future__ import annotations

from typing import Final

ACCIDENTALS: Final = {
    "sharp": "accidentalSharp",
    "natural": "accidentalNatural",
    "flat": "accidentalFlat",
    "double-sharp": "accidentalDoubleSharp",
    "sharp-sharp": "accidentalSharpSharp",
    "flat-flat": "accidentalDoubleFlat",
    "natural-sharp": "accidentalNaturalSharp",
    "natural-flat": "accidentalNaturalFlat",
    "quarter-flat": "accidentalQuarterToneFlatStein",
    "quarter-sharp": "accidentalQuarterToneSharpStein",
    "three-quarters-flat": "accidentalThreeQuarterTonesFlatZimmermann",
    "three-quarters-sharp": "accidentalThreeQuarterTonesSharpStein",
    "sharp-down": "accidentalQuarterToneSharpArrowDown",
    "sharp-up": "accidentalThreeQuarterTonesSharpArrowUp",
    "natural-down": "accidentalQuarterToneFlatNaturalArrowDown",
    "natural-up": "accidentalQuarterToneSharpNaturalArrowUp",
    "flat-down": "accidentalThreeQuarterTonesFlatArrowDown",
    "flat-up": "accidentalQuarterToneFlatArrowUp",
    "double-sharp-down": "accidentalThreeQuarterTonesSharpArrowDown",
    "double-sharp-up": "accidentalFiveQuarterTonesSharpArrowUp",
    "flat-flat-down": "accidentalFiveQuarterTonesFlatArrowDown",
    "flat-flat-up": "accidentalThreeQuarterTonesFlatArrowUp",
    "arrow-down": "accidentalArrowDown",
    "arrow-up": "accidentalArrowUp",
    "triple-sharp": "accidentalTripleSharp",
    "triple-flat": "accidentalTripleFlat",
    "slash-quarter-sharp": "accidentalKucukMucennebSharp",
    "slash-sharp": "accidentalBuyukMucennebSharp",
    "slash-flat": "accidentalBakiyeFlat",
    "double-slash-flat": "accidentalBuyukMucennebFlat",
    "sharp-1": "accidental1CommaSharp",
    "sharp-2": "accidental2CommaSharp",
    "sharp-3": "accidental3CommaSharp",
    "sharp-5": "accidental5CommaSharp",
    "flat-1": "accidental1CommaFlat",
    "flat-2": "accidental2CommaFlat",
    "flat-3": "accidental3CommaFlat",
    "flat-4": "accidental4CommaFlat",
    "sori": "accidentalSori",
    "koron": "accidentalKoron",
}


def accidental_glyph(value: str, smufl: str | None = None) -> str:
    """A value with no glyph of its own passes as a name, so that drawing it warns."""
    return smufl or ACCIDENTALS.get(value) or f"accidental {value}"
