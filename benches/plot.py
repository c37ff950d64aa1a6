"""Speed against accuracy, as SVG."""

import math
from html import escape

WIDTH, HEIGHT = 640, 360
LEFT, RIGHT, TOP, BOTTOM = 64, 610, 24, 304


def draw(points: dict[str, tuple[float, float]], speed_title: str, accuracy_title: str) -> str:
    """`points` maps each model to its sentences a second and its accuracy in per cent."""
    speeds, accuracies = [point[0] for point in points.values()], [point[1] for point in points.values()]
    slowest, fastest = min(speeds) / 2, max(speeds) * 2
    step = 1 if max(accuracies) - min(accuracies) < 6 else 5
    lowest, highest = (math.ceil(min(accuracies) / step) - 1) * step, (math.ceil(max(accuracies) / step) + 1) * step

    def x(speed: float) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(speed / slowest) / math.log(fastest / slowest)

    def y(accuracy: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (accuracy - lowest) / (highest - lowest)

    def text(across: float, down: float, words: str, anchor: str = "middle") -> str:
        return f'<text x="{across:.0f}" y="{down:.0f}" text-anchor="{anchor}">{escape(words)}</text>'

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for speed in (digit * 10**power for power in range(8) for digit in (1, 2, 5)):
        if slowest <= speed <= fastest:
            parts.append(f'<path d="M{x(speed):.0f} {TOP}V{BOTTOM}" stroke="#ddd"/>')
            parts.append(text(x(speed), BOTTOM + 18, f"{speed:,}"))
    for accuracy in range(lowest, highest + 1, step):
        parts.append(f'<path d="M{LEFT} {y(accuracy):.0f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y(accuracy) + 4, str(accuracy), "end"))
    for name, (rate, percent) in points.items():
        parts.append(f'<circle cx="{x(rate):.0f}" cy="{y(percent):.0f}" r="5" fill="#1f5fa8"/>')
        parts.append(text(x(rate), y(percent) - 10, name))
    parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 14, speed_title))
    parts.append(f'<g transform="rotate(-90)">{text(-(TOP + BOTTOM) / 2, 22, accuracy_title)}</g>')
    size = f'width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13" role="img">'
    return "\n".join([head, "<title>Speed against accuracy</title>", *parts, "</svg>", ""])
