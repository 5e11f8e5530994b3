"""Writes ts/media/drawing/glyphs.ts from DejaVu Sans. Needs fontTools (Debian: python3-fonttools)."""

import json

from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

UNITS_PER_EM = 100
CHARACTERS = [chr(code) for code in [*range(0x20, 0x7F), *range(0xA1, 0x100)] if code != 0xAD] + list("□→↑")

Point = tuple[float, float]


class OutlinePen(BasePen):
    """Collects contours of straight and quadratic pieces, with y downward."""

    def __init__(self, glyphs: object, scale: float) -> None:
        super().__init__(glyphs)
        self.scale = scale
        self.contours: list[list[str]] = []

    def piece(self, *points: Point) -> None:
        self.contours[-1].append(" ".join(f"{round(x * self.scale)} {round(-y * self.scale)}" for x, y in points))

    def _moveTo(self, point: Point) -> None:
        self.contours.append([])
        self.piece(point)

    def _lineTo(self, point: Point) -> None:
        self.piece(point)

    def _qCurveToOne(self, control: Point, point: Point) -> None:
        self.piece(control, point)


def main() -> None:
    font = TTFont("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf")
    glyphs, names, scale = font.getGlyphSet(), font.getBestCmap(), UNITS_PER_EM / font["head"].unitsPerEm
    lines = [
        "// Made by scripts/make-glyphs.py from DejaVu Sans, whose licence is in THIRD-PARTY-NOTICES.md.",
        "",
        "/**",
        " * Each character's advance and outline, in hundredths of the font's size, with y downward from the baseline.",
        " * Semicolons part contours, and commas their pieces: a point, or a quadratic curve's control point and end.",
        " */",
        "// prettier-ignore",
        "export const GLYPHS: Readonly<Record<string, readonly [advance: number, outline: string]>> = {",
    ]
    for character in CHARACTERS:
        glyph, pen = glyphs[names[ord(character)]], OutlinePen(glyphs, scale)
        glyph.draw(pen)
        outline = ";".join(",".join(contour) for contour in pen.contours)
        lines.append(f"  {json.dumps(character, ensure_ascii=False)}: [{glyph.width * scale:.1f}, '{outline}'],")
    with open("ts/media/drawing/glyphs.ts", "w", encoding="utf-8") as file:
        file.write("\n".join([*lines, "};", ""]))


if __name__ == "__main__":
    main()
