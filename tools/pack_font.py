"""Writes the font that PDF figures embed, from the page's own.

    pip install fonttools==4.69.1 brotli
    python3 tools/pack_font.py

inter.txt has a line for each character: its code point, its glyph, and its width in thousandths of the size.
"""

from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.varLib.instancer import instantiateVariableFont

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "src/charts/pdf"
# Latin-1, then the space, dashes, quotation marks, ellipsis and minus sign that charts use.
CODES = [*range(0x20, 0x7F), *range(0xA1, 0x100), 0x2002, 0x2013, 0x2014, 0x2018, 0x2019, 0x2026, 0x2212]

font = instantiateVariableFont(TTFont(ROOT / "www/styles/inter-latin.woff2", recalcTimestamp=False), {"wght": 400})
options = subset.Options(layout_features=[], hinting=False, name_IDs=[0, 1, 2, 6, 13, 14])
options.drop_tables += ["GDEF", "GPOS", "GSUB", "STAT"]
subsetter = subset.Subsetter(options)
subsetter.populate(unicodes=CODES)
subsetter.subset(font)
font.flavor = None
font.save(OUT / "inter.ttf")

scale = 1000 / font["head"].unitsPerEm
glyphs = sorted(font.getBestCmap().items())
lines = [f"{code} {font.getGlyphID(name)} {round(font['hmtx'][name][0] * scale)}\n" for code, name in glyphs]
(OUT / "inter.txt").write_text("".join(lines))
