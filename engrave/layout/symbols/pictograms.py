"""Percussion pictograms: instruments, beaters and sticks."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import TECHNICAL
from engrave.layout.core.stencil import Stencil, overlay
from engrave.layout.symbols.parts import abreast, centered, child_text, unsupported, words
from engrave.score.marks import Mark

# An element, its value, and the name of its SMuFL glyph after "pict".
PICTOGRAMS: Final = {
    "glass": {
        "glass harmonica": "GlassHarmonica", "glass harp": "GlassHarp",
        "wind chimes": "WindChimesGlass",
    },
    "metal": {
        "agogo": "Agogo", "almglocken": "Almglocken", "bell": "Bell", "bell plate": "BellPlate",
        "bell tree": "BellTree", "brake drum": "BrakeDrum", "cencerro": "Cencerro",
        "chain rattle": "ChainRattle", "Chinese cymbal": "ChineseCymbal", "cowbell": "CowBell",
        "crash cymbals": "CrashCymbals", "crotale": "Crotales", "cymbal tongs": "CymbalTongs",
        "domed gong": "GongWithButton", "finger cymbals": "FingerCymbals",
        "flexatone": "Flexatone", "gong": "Gong", "hi-hat": "HiHat",
        "high-hat cymbals": "HiHatOnStand", "handbell": "Handbell", "jaw harp": "JawHarp",
        "jingle bells": "JingleBells", "musical saw": "MusicalSaw", "shell bells": "ShellBells",
        "sistrum": "Sistrum", "sizzle cymbal": "SizzleCymbal", "sleigh bells": "SleighBell",
        "suspended cymbal": "SuspendedCymbal", "tam tam": "TamTam",
        "tam tam with beater": "TamTamWithBeater", "triangle": "Triangle",
        "Vietnamese hat": "VietnameseHat",
    },
    "wood": {
        "bamboo scraper": "BambooScraper", "board clapper": "BoardClapper", "cabasa": "Cabasa",
        "castanets": "Castanets", "castanets with handle": "CastanetsWithHandle",
        "claves": "Claves", "football rattle": "FootballRatchet", "guiro": "Guiro",
        "log drum": "LogDrum", "maraca": "Maraca", "maracas": "Maracas", "quijada": "Quijada",
        "rainstick": "Rainstick", "ratchet": "Ratchet", "reco-reco": "RecoReco",
        "sandpaper blocks": "SandpaperBlocks", "slit drum": "SlitDrum",
        "temple block": "TempleBlocks", "vibraslap": "Vibraslap", "whip": "Whip",
        "wood block": "WoodBlock",
    },
    "pitched": {
        "celesta": "Celesta", "chimes": "Chimes", "glockenspiel": "Glsp",
        "lithophone": "Lithophone", "mallet": "EmptyTrap", "marimba": "Mar",
        "steel drums": "SteelDrums", "tubaphone": "Tubaphone", "tubular chimes": "TubularBells",
        "vibraphone": "Vib", "xylophone": "Xyl",
    },
    "membrane": {
        "bass drum": "BassDrum", "bass drum on side": "BassDrumOnSide", "bongos": "Bongos",
        "Chinese tomtom": "TomTomChinese", "conga drum": "Conga", "cuica": "Cuica",
        "goblet drum": "GobletDrum", "Indo-American tomtom": "TomTomIndoAmerican",
        "Japanese tomtom": "TomTomJapanese", "military drum": "SnareDrumMilitary",
        "snare drum": "SnareDrum", "snare drum snares off": "SnareDrumSnaresOff",
        "tabla": "Tabla", "tambourine": "Tambourine", "tenor drum": "TenorDrum",
        "timbales": "Timbales", "tomtom": "TomTom",
    },
    "effect": {
        "anvil": "Anvil", "auto horn": "CarHorn", "bird whistle": "BirdWhistle",
        "cannon": "Cannon", "duck call": "DuckCall", "gun shot": "PistolShot",
        "klaxon horn": "KlaxonHorn", "lions roar": "LionsRoar", "lotus flute": "LotusFlute",
        "megaphone": "Megaphone", "police whistle": "PoliceWhistle", "siren": "Siren",
        "slide whistle": "SlideWhistle", "thunder sheet": "Thundersheet",
        "wind machine": "WindMachine", "wind whistle": "WindWhistle",
    },
    "timpani": {"": "Timpani"},
    "beater": {
        "bow": "BeaterBow", "chime hammer": "BeaterHammerWoodUp", "coin": "Coins",
        "drum stick": "DrumStick", "finger": "BeaterFinger", "fingernail": "BeaterFingernails",
        "fist": "BeaterFist", "guiro scraper": "BeaterGuiroScraper", "hammer": "BeaterHammer",
        "hand": "BeaterHand", "jazz stick": "BeaterJazzSticksUp",
        "knitting needle": "BeaterKnittingNeedle", "metal hammer": "BeaterMetalHammer",
        "slide brush on gong": "SlideBrushOnGong", "snare stick": "BeaterSnareSticksUp",
        "spoon mallet": "BeaterSpoonWoodenMallet", "superball": "Superball",
        "triangle beater": "BeaterTriangleUp", "triangle beater plain": "BeaterTrianglePlain",
        "wire brush": "BeaterWireBrushesUp",
    },
    "stick-location": {
        "center": "Center2", "rim": "Rim2", "cymbal bell": "BellOfCymbal",
        "cymbal edge": "EdgeOfCymbal",
    },
}  # fmt: skip

# A stick's type, and its glyph for each material. The first stands in for those SMuFL lacks.
STICKS: Final = {
    "bass drum": {
        "soft": "BeaterSoftBassDrum", "medium": "BeaterMediumBassDrum",
        "hard": "BeaterHardBassDrum", "x": "BeaterMetalBassDrum",
    },
    "double bass drum": {"soft": "BeaterDoubleBassDrum"},
    "glockenspiel": {
        "soft": "BeaterSoftGlockenspiel", "hard": "BeaterHardGlockenspiel", "x": "BeaterMetal",
    },
    "gum": {"soft": "GumSoft", "medium": "GumMedium", "hard": "GumHard"},
    "hammer": {
        "soft": "BeaterHammerWood", "medium": "BeaterHammerPlastic", "hard": "BeaterHammerMetal",
    },
    "superball": {"soft": "BeaterSuperball"},
    "timpani": {
        "soft": "BeaterSoftTimpani", "medium": "BeaterMediumTimpani", "hard": "BeaterHardTimpani",
        "shaded": "BeaterWoodTimpani",
    },
    "wound": {"soft": "WoundSoft", "hard": "WoundHard"},
    "xylophone": {
        "soft": "BeaterSoftXylophone", "medium": "BeaterMediumXylophone",
        "hard": "BeaterHardXylophone", "shaded": "BeaterWoodXylophone", "x": "BeaterMetal",
    },
    "yarn": {"soft": "BeaterSoftYarn", "medium": "BeaterMediumYarn", "hard": "BeaterHardYarn"},
}  # fmt: skip

# Degrees clockwise from a tip that points up.
TIPS: Final = {
    "up": 0, "northeast": 45, "right": 90, "southeast": 135,
    "down": 180, "southwest": 225, "left": 270, "northwest": 315,
}  # fmt: skip


def percussion_stencil(mark: Mark, kit: Kit) -> Stencil:
    """From x=0, standing on the baseline."""
    stencil = abreast((_pictogram(child, mark, kit) for child in mark.children), gap=3.0)
    return stencil.moved(0.0, -stencil.bottom).scaled(symbol_size(mark.format, kit))


def _pictogram(mark: Mark, parent: Mark, kit: Kit) -> Stencil:
    value = " ".join(mark.text.split())
    if mark.format.smufl:
        stencil = kit.glyph(mark.format.smufl)
    elif mark.name == "stick":
        stencil = _stick(mark, kit)
    elif mark.name == "other-percussion":
        stencil = words(value, TECHNICAL, kit, mark.format)
    elif name := PICTOGRAMS.get(mark.name, {}).get(value):
        stencil = kit.glyph(f"pict{name}")
    else:
        return unsupported(f"the {parent.name} pictogram <{mark.name}> {value!r}", kit)
    return stencil.rotated(TIPS.get(mark.get("tip"), 0))


def _stick(mark: Mark, kit: Kit) -> Stencil:
    type, material = child_text(mark, "stick-type"), child_text(mark, "stick-material")
    if type not in STICKS:
        return unsupported(f"the stick {type!r}", kit)
    materials = STICKS[type]
    if material not in materials and len(materials) > 1:
        kit.log.warn("unsupported", f"a {material} {type} stick is drawn as a soft one")
    stick = kit.glyph(f"pict{materials.get(material, materials['soft'])}Up")
    rings = {
        "pictBeaterCombiningParentheses": mark.format.parentheses
        or mark.get("parentheses") == "yes",
        "pictBeaterCombiningDashedCircle": mark.get("dashed-circle") == "yes",
    }
    head = stick.top + min(stick.width, 12.0) / 2
    around = (centered(kit.glyph(name), stick.center, head) for name in rings if rings[name])
    return overlay((stick, *around))
