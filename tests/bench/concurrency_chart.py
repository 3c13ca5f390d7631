"""The concurrency benchmark's chart. Every bar is labelled, so no meaning rests on colour."""

from PIL import Image, ImageDraw, ImageFont

WIDTH, MARGIN, LABELS, FULL_BAR = 1400, 48, 460, 760
HEADER, ROW, BAR, GAP = 150, 44, 32, 28
INK, FAINT, TRACK = "#1a1a1a", "#555555", "#f0f0f0"
# The baselines in grey, Convener in Okabe and Ito's blues and green, the optimum in their orange.
COLOURS = ("#b3b3b3", "#808080", "#56b4e9", "#0072b2", "#66c5ab", "#009e73", "#e69f00")


def draw(path, shares, seeds):
    """`shares` has, for each bar's name, the share booked by the number of meetings."""
    sizes = list(next(iter(shares.values())))
    panel = (len(shares) + 1) * ROW + GAP
    image = Image.new("RGB", (WIDTH, HEADER + len(sizes) * panel), "white")
    canvas = ImageDraw.Draw(image)

    def write(x, y, text, size=26, colour=INK):
        canvas.text((x, y), text, colour, ImageFont.load_default(size), anchor="lm")

    write(MARGIN, 52, "Share of meetings booked when many are announced together", 38)
    model = (
        f"50 people, 40 slots, 30% busy; six people a meeting. Simulated; mean of {seeds} seeds."
    )
    write(MARGIN, 100, model, colour=FAINT)
    for number, size in enumerate(sizes):
        top = HEADER + number * panel + ROW // 2
        write(MARGIN, top, f"{size} meetings", 32)
        for row, (name, colour) in enumerate(zip(shares, COLOURS, strict=True), 1):
            y, share = top + row * ROW, shares[name][size]
            write(MARGIN, y, name, colour=FAINT)
            for length, fill in ((1, TRACK), (share, colour)):
                box = (LABELS, y - BAR // 2, LABELS + length * FULL_BAR, y + BAR // 2)
                canvas.rectangle(box, fill)
            write(LABELS + FULL_BAR + 20, y, f"{share:.1%}")
    image.save(path, optimize=True)
